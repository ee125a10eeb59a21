# The native federates that the tests start. pytest runs the tests themselves.
foreach(name entities finisher program stage survivor ticker)
  tactus_adapter(test-${name} federates/${name}.cpp)
  add_dependencies(test-federates test-${name})
endforeach()

tactus_program(test-hla tactus::rti1516e federates/hla.cpp)
add_dependencies(test-federates test-hla)

add_library(test-allocations MODULE federates/allocations.cpp)
set_target_properties(test-allocations PROPERTIES
  PREFIX "" SUFFIX "" LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
add_dependencies(test-federates test-allocations)
