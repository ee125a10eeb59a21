tactus_federate(bench-workloads workloads.cpp)

tactus_program(bench-hla-workloads tactus::fedtime1516e hla_workloads.cpp)

add_executable(bench-floor floor.cpp floor_memory.cpp floor_zeromq.cpp)
target_link_libraries(bench-floor PRIVATE cppzmq)

add_executable(bench-bare-heap bare_heap.cpp)
target_link_libraries(bench-bare-heap PRIVATE tactus::sdk tactus_engine)

add_executable(bench-saturation saturation.cpp ../unit/sync/lockstep.cpp)
target_link_libraries(bench-saturation PRIVATE tactus_engine tactus_protocols)

add_custom_target(benchmarks
  DEPENDS bench-workloads bench-hla-workloads bench-floor bench-bare-heap bench-saturation)
add_dependencies(test-federates benchmarks)
