tactus_test(rti1516e_test SOURCES encodings_test.cpp values_test.cpp LINK tactus::fedtime1516e)

# One program in each version of C++, against the one library.
foreach(standard 11 14 17 20)
  set(name rti1516e_cxx${standard}_test)
  add_executable(${name} dialects.cpp)
  set_target_properties(${name} PROPERTIES CXX_STANDARD ${standard} CXX_EXTENSIONS OFF)
  target_compile_options(${name} PRIVATE -O0 -Wpedantic)
  target_link_libraries(${name} PRIVATE tactus::fedtime1516e)
  add_test(NAME ${name} COMMAND ${name})
  add_dependencies(tests ${name})
endforeach()
target_compile_definitions(rti1516e_cxx20_test PRIVATE RTI_USE_UNIQUE_PTR)
# The linter reads it once.
set_target_properties(rti1516e_cxx11_test rti1516e_cxx14_test rti1516e_cxx20_test PROPERTIES
  EXPORT_COMPILE_COMMANDS OFF)

# The compiler takes each header as a program of its own.
set(include "${PROJECT_SOURCE_DIR}/federate_sdk/rti1516e/include")
file(GLOB_RECURSE headers CONFIGURE_DEPENDS "${include}/*.h")
add_test(NAME rti1516e_headers_test
  COMMAND "${CMAKE_CXX_COMPILER}" -std=c++11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only
          "-I${include}" -x c++ ${headers})
