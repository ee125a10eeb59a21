tactus_test(launch_test SOURCES ending_test.cpp starting_test.cpp LINK tactus_launch)
