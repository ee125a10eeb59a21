find_path(SYSTEMC_INCLUDE_DIR systemc.h)
find_library(SYSTEMC_LIBRARY systemc)
if(NOT SYSTEMC_INCLUDE_DIR OR NOT SYSTEMC_LIBRARY)
  message(STATUS "SystemC was not found, so tactus::systemc is not built")
  return()
endif()

# SystemC links only with code of the standard that it was compiled for, which in Debian is C++17.
add_library(tactus_systemc STATIC systemc.cpp)
add_library(tactus::systemc ALIAS tactus_systemc)
set_target_properties(tactus_systemc PROPERTIES CXX_STANDARD 17)
tactus_headers(tactus_systemc include)
target_include_directories(tactus_systemc SYSTEM PUBLIC "${SYSTEMC_INCLUDE_DIR}")
target_link_libraries(tactus_systemc PUBLIC tactus::shared "${SYSTEMC_LIBRARY}")

tactus_adapter(tactus-systemc example.cpp)
target_link_libraries(tactus-systemc PRIVATE tactus::systemc)
