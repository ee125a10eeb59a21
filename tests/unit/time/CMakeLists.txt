tactus_test(time_test SOURCES time_test.cpp LINK tactus_basics)
