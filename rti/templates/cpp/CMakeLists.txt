cmake_minimum_required(VERSION 3.25)
project(heating LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

set(TACTUS_GIT "" CACHE STRING "A git URL of Tactus, to build it here and not use an installed one")
set(TACTUS_GIT_TAG HEAD CACHE STRING "Its commit or tag")
if(TACTUS_GIT)
  include(FetchContent)
  FetchContent_Declare(tactus GIT_REPOSITORY "${TACTUS_GIT}" GIT_TAG "${TACTUS_GIT_TAG}")
  FetchContent_MakeAvailable(tactus)
else()
  find_package(tactus REQUIRED)
endif()

foreach(federate room heater)
  add_executable(${federate} ${federate}.cpp)
  target_link_libraries(${federate} PRIVATE tactus::sdk)
endforeach()

# `cmake --build build --target run`
add_custom_target(run COMMAND tactus::tactus run federation.toml
                  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" DEPENDS room heater USES_TERMINAL)
