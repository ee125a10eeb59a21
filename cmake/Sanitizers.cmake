# A build with clang's sanitizers. It runs few tests, so it is set for the least time to compile.

# Warnings are the release build's business.
set(CMAKE_CXX_FLAGS_RELEASE "-O0 -g1 -w")
if(TACTUS_SANITIZE MATCHES "address")
  # It runs whole models, which unoptimized would pass the tests' time limit.
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -w -fno-omit-frame-pointer")
endif()
add_compile_options(-fsanitize=${TACTUS_SANITIZE} -fno-sanitize-recover=all)
add_link_options(-fsanitize=${TACTUS_SANITIZE} -fuse-ld=lld)
add_compile_definitions(_GLIBCXX_ASSERTIONS) # An index past a size may still be within a capacity.

# Clang takes the headers of Cap'n Proto 0.9 as C++20 only through schemas/capnp.hpp.
cmake_language(DEFER CALL set_target_properties tactus_schemas tactus_state_schema
               PROPERTIES CXX_STANDARD 17)
