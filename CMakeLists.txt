cmake_minimum_required(VERSION 3.25)
project(tactus VERSION 0.1.0 LANGUAGES C CXX) # The package of Cap'n Proto probes with C.

option(TACTUS_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(TACTUS_EXAMPLES "Build the bundled models, and the Python package" ${PROJECT_IS_TOP_LEVEL})

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Precompiled.cmake)

# Each folder links only those above it.
add_subdirectory(formats)
add_subdirectory(schemas)
add_subdirectory(protocols)
add_subdirectory(rti)
add_subdirectory(federate_sdk)
add_subdirectory(federates)
if(TACTUS_EXAMPLES)
  add_subdirectory(federate_sdk/python) # It packs the command and the adapters too.
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD AND NOT TACTUS_SANITIZE)
  include(cmake/Install.cmake)
  include(cmake/Package.cmake)
endif()

if(TACTUS_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
