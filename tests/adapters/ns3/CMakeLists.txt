if(NOT TARGET tactus::ns3)
  return()
endif()

tactus_adapter(test-ns3 probe.cpp)
target_link_libraries(test-ns3 PRIVATE tactus::ns3)
add_dependencies(test-federates test-ns3)
