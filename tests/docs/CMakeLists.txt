# Builds each C++ block of the manual, which opens with "// NAME.cpp", as the program docs/NAME.
set(page "${PROJECT_SOURCE_DIR}/docs/writing-a-federate.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
file(READ "${page}" rest)

while(rest MATCHES "```cpp\n(// ([a-z]+)\\.cpp[^`]*)```(.*)")
  set(name "${CMAKE_MATCH_2}")
  set(code "${CMAKE_MATCH_1}")
  set(rest "${CMAKE_MATCH_3}")
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "@code@" @ONLY)
  tactus_adapter(docs-${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  set_target_properties(docs-${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(test-federates docs-${name})
endwhile()
