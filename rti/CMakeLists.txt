add_subdirectory(federation)
add_subdirectory(launch)
add_subdirectory(recovery)

# The services that need no I/O: from a file and declarations to a coordinator.
tactus_library(tactus_services
  SOURCES federation/census.cpp federation/roster.cpp routing/conversions.cpp routing/routes.cpp
          routing/units.cpp termination/slots.cpp termination/watching.cpp time/backlogs.cpp
          time/timekeeping.cpp
  PUBLIC tactus_protocols
  PRIVATE absl::strings fmt::fmt udunits2::udunits2)

add_executable(tactus
  command/batch.cpp command/export.cpp command/fom.cpp command/join.cpp command/keys.cpp
  command/main.cpp
  command/options.cpp command/printing.cpp command/replay.cpp command/resume.cpp
  command/run.cpp command/serve.cpp command/verify.cpp
  execution.cpp execution_hla.cpp execution_members.cpp execution_messages.cpp
  execution_recovery.cpp execution_stall.cpp execution_watch.cpp
  federation/membership.cpp hla/desk.cpp hla/gateway.cpp hla/payloads.cpp hla/programs.cpp
  hla/save_folder.cpp hla/translator.cpp interruption.cpp
  output/comparison.cpp output/database.cpp output/payload_text.cpp output/progress.cpp
  output/recorder.cpp
  output/result.cpp output/run_folder.cpp output/summary.cpp output/table_writer.cpp
  output/trace.cpp processes.cpp recovery/books.cpp recovery/earlier_run.cpp
  recovery/replayer.cpp recovery/wording.cpp
  time/holdings.cpp time/pacing.cpp)
target_compile_definitions(tactus PRIVATE TACTUS_VERSION="${PROJECT_VERSION}")
target_link_libraries(tactus PRIVATE
  tactus_engine tactus_federation_file tactus_formats tactus_hla_rti tactus_journal tactus_launch
  tactus_services  tactus_wire absl::strings CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json SQLite::SQLite3)
