# As strict C99, to keep the header to that standard.
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options($<$<COMPILE_LANGUAGE:C>:-pedantic>)

tactus_adapter(test-c-cases cases.c)
tactus_adapter(test-c-traffic traffic.c)
tactus_adapter(test-cpp-traffic traffic.cpp)
add_dependencies(test-federates test-c-cases test-c-traffic test-cpp-traffic)

tactus_adapter(bench-c-lockstep lockstep.c)
target_compile_definitions(bench-c-lockstep PRIVATE _POSIX_C_SOURCE=200809L)
add_dependencies(benchmarks bench-c-lockstep)

if(TARGET tactus_fortran)
  enable_language(Fortran)
  add_executable(test-fortran-values values.f90)
  set_target_properties(test-fortran-values PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  target_link_libraries(test-fortran-values PRIVATE tactus::fortran)
  add_dependencies(test-federates test-fortran-values)
endif()
