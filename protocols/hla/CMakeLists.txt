add_subdirectory(fom)

# The HLA services: the rules that both halves share with the federate's half, and the RTI's half.
tactus_library(tactus_hla
  SOURCES clock.cpp federate/calls.cpp federate/mirror.cpp lookup.cpp
  PUBLIC tactus_fom
  PRIVATE fmt::fmt)

tactus_library(tactus_hla_rti
  SOURCES rti/declarations.cpp rti/execution.cpp rti/flow.cpp rti/host.cpp rti/management.cpp
          rti/management_objects.cpp rti/management_orders.cpp rti/management_requests.cpp
          rti/management_text.cpp
          rti/members.cpp rti/messages.cpp
          rti/objects.cpp rti/ownership.cpp rti/region_index.cpp rti/regions.cpp rti/saving.cpp
          rti/scope.cpp rti/timekeeper.cpp
  PUBLIC tactus_hla
  PRIVATE fmt::fmt)
set_source_files_properties(rti/management_objects.cpp PROPERTIES
  COMPILE_DEFINITIONS TACTUS_VERSION="${PROJECT_VERSION}")
