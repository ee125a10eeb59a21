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
  foreach(name counter values)
    add_executable(test-fortran-${name} callbacks.f90 ${name}.f90)
    set_target_properties(test-fortran-${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF
      Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${name}-modules")
    target_link_libraries(test-fortran-${name} PRIVATE tactus::fortran)
    add_dependencies(test-federates test-fortran-${name})
  endforeach()
endif()
