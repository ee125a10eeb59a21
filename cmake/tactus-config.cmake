# The package of Tactus: tactus::sdk, tactus::rti1516e, tactus::fedtime1516e, the command
# tactus::tactus and, if they were built, tactus::fortran, tactus::ns3 and tactus::systemc.
include("${CMAKE_CURRENT_LIST_DIR}/tactus-targets.cmake")

# The static SDK would tie its users to one compiler, and to the headers of all that it uses.
if(NOT TARGET tactus::sdk)
  add_library(tactus::sdk INTERFACE IMPORTED)
  set_target_properties(tactus::sdk PROPERTIES INTERFACE_LINK_LIBRARIES tactus::shared)
endif()
