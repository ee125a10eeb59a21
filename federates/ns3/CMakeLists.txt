# Debian's own CMake and pkg-config files for ns-3 do not work, so its parts are found one by one.
find_path(NS3_INCLUDE_DIR ns3/simulator.h)
foreach(module core network internet point-to-point)
  find_library(NS3_LIBRARY_${module} ns3-${module})
  if(NOT NS3_INCLUDE_DIR OR NOT NS3_LIBRARY_${module})
    message(STATUS "ns-3 was not found, so tactus::ns3 is not built")
    return()
  endif()
endforeach()

add_library(tactus_ns3 STATIC ns3.cpp)
add_library(tactus::ns3 ALIAS tactus_ns3)
set_target_properties(tactus_ns3 PROPERTIES CXX_STANDARD 17)
tactus_headers(tactus_ns3 include)
target_include_directories(tactus_ns3 SYSTEM PUBLIC "${NS3_INCLUDE_DIR}")
target_link_libraries(tactus_ns3 PUBLIC tactus::shared "${NS3_LIBRARY_core}")

tactus_adapter(tactus-ns3 example.cpp)
target_link_libraries(tactus-ns3 PRIVATE tactus::ns3 "${NS3_LIBRARY_network}"
                      "${NS3_LIBRARY_internet}" "${NS3_LIBRARY_point-to-point}")
