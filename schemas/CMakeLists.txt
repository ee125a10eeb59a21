capnp_generate_cpp(sources headers journal.capnp wire.capnp)
add_library(tactus_schemas STATIC ${sources})
target_include_directories(tactus_schemas SYSTEM PUBLIC "${PROJECT_BINARY_DIR}")
target_link_libraries(tactus_schemas PUBLIC CapnProto::capnp)
