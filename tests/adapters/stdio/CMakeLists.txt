add_executable(test-unflushed unflushed.c)
add_dependencies(test-federates test-unflushed)

add_executable(bench-stdio-lockstep lockstep.c)
add_dependencies(benchmarks bench-stdio-lockstep)
