if(NOT TARGET tactus::systemc)
  return()
endif()

tactus_adapter(test-systemc probe.cpp)
target_link_libraries(test-systemc PRIVATE tactus::systemc)
add_dependencies(test-federates test-systemc)
