target_sources(tactus_shared PRIVATE federate.cpp function.cpp member.cpp names.cpp values.cpp)
