# The fuzz targets, which `./dev fuzz` builds and runs. Without libFuzzer they are only objects, so
# that the linter knows how they are compiled.

# tactus_fuzzer(NAME [SOURCES file...] LINK library...)
function(tactus_fuzzer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  if(TACTUS_SANITIZE MATCHES fuzzer)
    list(TRANSFORM ARG_SOURCES PREPEND "${PROJECT_SOURCE_DIR}/")
    add_executable(fuzz-${name} ${name}.cpp ${ARG_SOURCES})
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz-${name} OBJECT ${name}.cpp)
  endif()
  target_link_libraries(fuzz-${name} PRIVATE tactus_fuzz_target ${ARG_LINK})
endfunction()

add_library(tactus_fuzz_target OBJECT target.cpp)
target_include_directories(tactus_fuzz_target PUBLIC "${PROJECT_SOURCE_DIR}")

set(player columns.cpp csv_rows.cpp csv_table.cpp json_table.cpp lines.cpp survey.cpp times.cpp)
list(TRANSFORM player PREPEND federates/player/)

tactus_fuzzer(csv SOURCES ${player} LINK tactus_basics tactus_json_value)
tactus_fuzzer(expression LINK tactus_expressions)
tactus_fuzzer(federation LINK tactus_federation_file)
tactus_fuzzer(fom LINK tactus_fom)
tactus_fuzzer(journal LINK tactus_journal tactus_wire)
tactus_fuzzer(line_protocol SOURCES federates/stdio/answer.cpp LINK tactus_json_value)
tactus_fuzzer(peers SOURCES tests/unit/sync/lockstep.cpp
  LINK tactus_engine tactus_protocols tactus_wire)
tactus_fuzzer(times LINK tactus_basics)
tactus_fuzzer(wire LINK tactus_wire)
