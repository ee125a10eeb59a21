# Compiler settings, and the functions that declare this project's targets.

set(TACTUS_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Most of the time to compile a file goes into what it has in common with its neighbours.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

# A fused multiply-add rounds differently, and results must not depend on the processor.
add_compile_options(-Wall -Wextra -ffp-contract=off -fno-semantic-interposition -fno-plt)
if(TACTUS_TESTS) # A user's newer compiler may have new warnings.
  add_compile_options(-Werror)
endif()
add_link_options(LINKER:--as-needed)
# It takes each file of a unity build for a header.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)

if(TACTUS_SANITIZE)
  include("${CMAKE_CURRENT_LIST_DIR}/Sanitizers.cmake")
endif()

# tactus_headers(TARGET FOLDER)
# The headers of a library that is installed.
function(tactus_headers name folder)
  cmake_path(ABSOLUTE_PATH folder)
  target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${folder}>")
  set_target_properties(${name} PROPERTIES TACTUS_HEADERS "${folder}")
endfunction()

# tactus_library(NAME SOURCES file... [PUBLIC library...] [PRIVATE library...])
# An inner library. Its users include headers by their path from the project's root, which is on
# the include path of nothing that links the SDK alone.
function(tactus_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  add_library(${name} STATIC ${ARG_SOURCES})
  target_include_directories(${name} PUBLIC "${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# tactus_federate(NAME file...), tactus_adapter(NAME file...)
# A program on the public SDK alone, compiled as C++17 to keep the SDK's headers to that standard.
# The first has the SDK inlined into it. The second uses the shared library, and links much sooner.
function(tactus_program name sdk)
  add_executable(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES CXX_STANDARD 17)
  target_link_libraries(${name} PRIVATE ${sdk})
endfunction()
function(tactus_federate name)
  tactus_program(${name} tactus::sdk ${ARGN})
endfunction()
function(tactus_adapter name)
  tactus_program(${name} tactus::shared ${ARGN})
endfunction()

# tactus_hot_path(TARGET)
# An event passes through a dozen small functions in as many files, so they are inlined at link time.
function(tactus_hot_path name)
  if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT TACTUS_SANITIZE)
    target_compile_options(${name} PRIVATE -flto -O3)
    target_link_options(${name} INTERFACE -flto=auto)
  endif()
endfunction()

# tactus_in_one_piece(TARGET)
# A message passes through as many, but too many programs link these to optimize them anew for each.
function(tactus_in_one_piece name)
  if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT TACTUS_SANITIZE)
    set_target_properties(${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(${name} PRIVATE -O3)
  endif()
endfunction()
