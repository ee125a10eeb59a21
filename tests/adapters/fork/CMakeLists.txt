find_package(Threads REQUIRED)

tactus_adapter(test-fork stage.c)
target_link_libraries(test-fork PRIVATE Threads::Threads)
add_dependencies(test-federates test-fork)
