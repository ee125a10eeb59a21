capnp_generate_cpp(sources headers state.capnp)
add_library(tactus_state_schema STATIC ${sources})
target_include_directories(tactus_state_schema SYSTEM PUBLIC "${PROJECT_BINARY_DIR}")
target_link_libraries(tactus_state_schema PUBLIC CapnProto::capnp)

add_library(tactus_stored_state STATIC stored_state.cpp)
target_include_directories(tactus_stored_state PUBLIC ../include)
target_link_libraries(tactus_stored_state PUBLIC tactus_basics PRIVATE tactus_state_schema)
