target_sources(tactus_shared PRIVATE federate.cpp function.cpp member.cpp names.cpp values.cpp)
target_link_libraries(tactus_shared PRIVATE tactus_json_value)
