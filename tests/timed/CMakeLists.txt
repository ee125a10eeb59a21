add_library(timed_network STATIC run.cpp)
target_include_directories(timed_network PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(timed_network PUBLIC tactus_engine tactus_protocols)

tactus_test(timed_test SOURCES timed_test.cpp LINK timed_network)

find_package(Threads REQUIRED)
add_executable(tactus-table-iv table_iv.cpp)
target_link_libraries(tactus-table-iv PRIVATE timed_network Threads::Threads)
add_dependencies(benchmarks tactus-table-iv)
