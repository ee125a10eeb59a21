# Compiles precompiled.hpp once, for every target in C++20 that has the usual flags.

# Programs and libraries can share it only if their code is of one kind.
add_compile_options(-fPIC)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # It wants the same definitions, but takes any level of optimization.
  add_compile_definitions($<TARGET_PROPERTY:fmt::fmt,INTERFACE_COMPILE_DEFINITIONS>)
  add_compile_options(-Wno-error=invalid-pch)
  set(tactus_other_optimization "(^|;)-O0")
else()
  set(tactus_other_optimization "(^|;)-O")
endif()

file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(tactus_precompiled OBJECT "${PROJECT_BINARY_DIR}/precompiled.cpp")
target_precompile_headers(tactus_precompiled PRIVATE "${CMAKE_CURRENT_LIST_DIR}/precompiled.hpp")

function(tactus_precompile_below folder)
  get_directory_property(targets DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
  list(REMOVE_ITEM targets tactus_precompiled)
  foreach(target IN LISTS targets)
    foreach(property TYPE SOURCES CXX_STANDARD CXX_EXTENSIONS PRECOMPILE_HEADERS COMPILE_OPTIONS)
      get_target_property(${property} ${target} ${property})
    endforeach()
    if(TYPE MATCHES "EXECUTABLE|STATIC|OBJECT" AND CXX_STANDARD EQUAL 20 AND NOT PRECOMPILE_HEADERS
       AND NOT COMPILE_OPTIONS MATCHES "${tactus_other_optimization}"
       AND NOT CXX_EXTENSIONS STREQUAL "OFF" AND NOT SOURCES MATCHES "\\.c(;|$)")
      target_precompile_headers(${target} REUSE_FROM tactus_precompiled)
    endif()
  endforeach()
  get_directory_property(folders DIRECTORY "${folder}" SUBDIRECTORIES)
  foreach(each IN LISTS folders)
    tactus_precompile_below("${each}")
  endforeach()
endfunction()
cmake_language(DEFER CALL tactus_precompile_below "${PROJECT_SOURCE_DIR}")
