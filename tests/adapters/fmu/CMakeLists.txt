if(NOT TARGET tactus-fmu)
  return()
endif()

# The binary of every test FMU. FMPy loads it too, so it is never sanitized.
add_library(test-fmu MODULE core.c fmi2.c fmi3.c models.c
  "${PROJECT_SOURCE_DIR}/federates/fmu/example/unsupported.c")
set_target_properties(test-fmu PROPERTIES
  UNITY_BUILD OFF PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
target_compile_options(test-fmu PRIVATE -O0 -Wno-unused-parameter -fno-sanitize=all)
target_link_options(test-fmu PRIVATE -fno-sanitize=all LINKER:-Bsymbolic)
add_dependencies(test-federates test-fmu)
