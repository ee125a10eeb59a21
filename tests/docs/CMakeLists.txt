# Builds each C++ block of a page that opens with "// NAME.cpp", as the program docs/PREFIXNAME.
function(build_examples page library prefix)
  set(page "${PROJECT_SOURCE_DIR}/docs/${page}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
  file(READ "${page}" rest)
  while(rest MATCHES "```cpp\n(// ([a-z]+)\\.cpp[^`]*)```(.*)")
    set(name "${prefix}${CMAKE_MATCH_2}")
    set(code "${CMAKE_MATCH_1}")
    set(rest "${CMAKE_MATCH_3}")
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT "@code@" @ONLY)
    tactus_program(docs-${name} ${library} "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
    set_target_properties(docs-${name} PROPERTIES
      OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    add_dependencies(test-federates docs-${name})
  endwhile()
endfunction()

build_examples(writing-a-federate.md tactus::shared "")
build_examples(hla.md tactus::rti1516e hla-)

# The tests build these in a project of their own. This tells the linter how.
add_library(templates OBJECT "${PROJECT_SOURCE_DIR}/rti/templates/cpp/heater.cpp"
                             "${PROJECT_SOURCE_DIR}/rti/templates/cpp/room.cpp")
set_target_properties(templates PROPERTIES UNITY_BUILD OFF)
target_link_libraries(templates PRIVATE tactus::shared)
