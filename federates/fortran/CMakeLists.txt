find_program(TACTUS_GFORTRAN gfortran)
if(NOT TACTUS_GFORTRAN)
  message(STATUS "gfortran is missing, so the Fortran module and its example are left out")
  return()
endif()
enable_language(Fortran)
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF) # That list is for clang-tidy.

add_library(tactus_fortran STATIC tactus_c.f90 tactus.f90)
add_library(tactus::fortran ALIAS tactus_fortran)
set_target_properties(tactus_fortran PROPERTIES
  Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules")
tactus_headers(tactus_fortran "${CMAKE_CURRENT_BINARY_DIR}/modules")
target_link_libraries(tactus_fortran PUBLIC tactus::shared)

add_executable(tactus-fortran body.f90)
target_link_libraries(tactus-fortran PRIVATE tactus::fortran)
