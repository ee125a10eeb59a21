# The native federates that the tests start. pytest runs the tests themselves.
foreach(name entities program ticker)
  tactus_federate(test-${name} federates/${name}.cpp)
  add_dependencies(tests test-${name})
endforeach()
