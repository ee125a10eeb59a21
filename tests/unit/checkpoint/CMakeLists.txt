tactus_test(checkpoint_test SOURCES checkpoint_test.cpp LINK tactus_stored_state)
target_compile_definitions(checkpoint_test PRIVATE FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
