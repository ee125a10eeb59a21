# The standard's API against a real RTI. It is built for a short compile, since its time goes in
# waiting for the RTI.
tactus_test(hla_test
  SOURCES harness.cpp federation_test.cpp mom_orders_test.cpp mom_test.cpp object_test.cpp
          ownership_test.cpp regions_test.cpp save_test.cpp support_test.cpp time_test.cpp
          timestamps_test.cpp
  LINK rti1516e fedtime1516e)
target_compile_options(hla_test PRIVATE -O0)
set(fixtures TACTUS_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
target_compile_definitions(hla_test PRIVATE
  ${fixtures} TACTUS_PROGRAM="$<TARGET_FILE:tactus>" TACTUS_LEAVER="$<TARGET_FILE:test-hla-leaver>")
target_precompile_headers(hla_test PRIVATE harness.hpp)
add_dependencies(hla_test tactus test-hla-leaver)

add_executable(test-hla-leaver leaver.cpp)
target_link_libraries(test-hla-leaver PRIVATE rti1516e)
set_target_properties(test-hla-leaver PROPERTIES CXX_STANDARD 11)

# Parts of the services on their own, with no RTI process.
tactus_test(hla_core_test
  SOURCES core/flow_test.cpp core/lease_test.cpp core/region_index_test.cpp
  LINK tactus_hla_rti)
target_compile_definitions(hla_core_test PRIVATE ${fixtures})
