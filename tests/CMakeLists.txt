find_package(GTest REQUIRED)

# `tests` builds every test and all that they start. Their programs stay apart from the product's.
add_custom_target(tests)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

# tactus_test(NAME SOURCES file... LINK library...)
function(tactus_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${ARG_LINK} GTest::gmock GTest::gmock_main)
  target_compile_options(${name} PRIVATE -O1)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  add_dependencies(tests ${name})
endfunction()

add_subdirectory(unit/federation)
add_subdirectory(unit/launch)
add_subdirectory(unit/stdio)
add_subdirectory(unit/termination)
add_subdirectory(unit/time)
