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

# What embedded.hpp holds.
set(embedded
  command/completion/tactus.bash command/completion/tactus.fish command/completion/tactus.zsh
  report/page/basics.js report/page/graph.js report/page/live.js report/page/main.js
  report/page/measures.js report/page/page.css report/page/page.html report/page/plots.js
  report/page/profile.js
  templates/cpp/CMakeLists.txt templates/cpp/federation.toml templates/cpp/heater.cpp
  templates/cpp/room.cpp templates/python/federation.toml templates/python/heater.py
  templates/python/room.py templates/stdio/federation.toml templates/stdio/heater.py
  templates/stdio/room.py)
list(TRANSFORM embedded REPLACE ".+" "\\0=\\0" OUTPUT_VARIABLE named)
list(APPEND named "report/page/dygraph.min.js=${DYGRAPHS_SCRIPT}")
list(JOIN named "," named)
add_custom_command(OUTPUT embedded.cpp
  COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp" "-DFILES=${named}"
          -P "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM
  DEPENDS ${embedded} "${DYGRAPHS_SCRIPT}" "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake")

# Each group is compiled as one file.
add_executable(tactus embedded.cpp)
add_executable(tactus::tactus ALIAS tactus)
set_target_properties(tactus PROPERTIES UNITY_BUILD_MODE GROUP)
function(tactus_group name)
  target_sources(tactus PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${name})
endfunction()
tactus_group(line command/command_line.cpp command/options.cpp)
tactus_group(verbs
  command/batch.cpp command/check.cpp
  command/completion.cpp command/deploy.cpp command/export.cpp command/fom.cpp
  command/join.cpp command/keys.cpp command/main.cpp command/manual.cpp command/new_project.cpp
  command/node.cpp command/replay.cpp command/resume.cpp command/run.cpp
  command/runs.cpp command/serve.cpp command/verify.cpp)
tactus_group(execution
  execution.cpp execution_hla.cpp execution_members.cpp execution_messages.cpp
  execution_observers.cpp execution_recovery.cpp execution_stall.cpp execution_status.cpp
  execution_watch.cpp federation/membership.cpp interruption.cpp processes.cpp
  time/holdings.cpp time/pacing.cpp)
tactus_group(services
  hla/desk.cpp hla/gateway.cpp hla/payloads.cpp hla/programs.cpp hla/save_folder.cpp
  hla/translator.cpp recovery/books.cpp recovery/earlier_run.cpp recovery/replayer.cpp
  recovery/wording.cpp)
tactus_group(output
  output/comparison.cpp output/database.cpp output/new_files.cpp output/payload_text.cpp
  output/printable.cpp output/printing.cpp output/progress.cpp output/recorder.cpp output/result.cpp
  output/run_folder.cpp output/summary.cpp output/table_writer.cpp output/trace.cpp)
tactus_group(deploy
  deploy/compose.cpp deploy/job.cpp deploy/kubernetes.cpp deploy/meeting.cpp deploy/plan.cpp
  deploy/slurm.cpp deploy/yaml.cpp federation/schema.cpp)
tactus_group(observation
  command/logs.cpp command/observe.cpp observation/contact.cpp observation/observer.cpp
  observation/profile.cpp observation/profiler.cpp observation/snapshot.cpp
  observation/status_forms.cpp observation/time_trace.cpp observation/watchers.cpp
  routing/loose_ends.cpp)
tactus_group(report
  command/report.cpp report/findings.cpp report/live_page.cpp report/page.cpp report/plots.cpp
  report/site.cpp)
target_compile_definitions(tactus PRIVATE TACTUS_VERSION="${PROJECT_VERSION}")
target_include_directories(tactus SYSTEM PRIVATE "${XXHASH_INCLUDE_DIR}")
target_link_libraries(tactus PRIVATE
  tactus_engine tactus_federation_file tactus_formats tactus_hla_rti tactus_journal tactus_launch
  tactus_services tactus_wire absl::strings CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json
  PkgConfig::httplib SQLite::SQLite3)
