tactus_adapter(tactus-recorder main.cpp output_file.cpp recording.cpp)
set_target_properties(tactus-recorder PROPERTIES CXX_STANDARD 20)
target_link_libraries(tactus-recorder PRIVATE tactus_json_value)
