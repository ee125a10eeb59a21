tactus_library(tactus_basics
  SOURCES time/resolution.cpp
  PUBLIC tactus_formats
  PRIVATE absl::strings fmt::fmt)

add_subdirectory(hla)
add_subdirectory(termination)

# The state machines. None has a socket, a thread or a clock.
tactus_library(tactus_engine
  SOURCES engine/attributes.cpp engine/coasting.cpp engine/digest.cpp engine/directory.cpp
          engine/engine.cpp engine/watching.cpp
          engine/event_queue.cpp engine/exchange.cpp engine/forecaster.cpp engine/mail.cpp
          engine/output.cpp engine/pacer.cpp engine/promises.cpp engine/promising.cpp
          engine/recovering.cpp engine/risk.cpp engine/rollback.cpp engine/sending.cpp engine/suspects.cpp
  PUBLIC tactus_basics absl::flat_hash_map absl::inlined_vector
  PRIVATE fmt::fmt)
target_include_directories(tactus_engine SYSTEM PRIVATE "${XXHASH_INCLUDE_DIR}")
tactus_hot_path(tactus_engine)

tactus_library(tactus_protocols
  SOURCES coordinator/coordinator.cpp coordinator/dispatcher.cpp coordinator/judging.cpp
          coordinator/retainer.cpp coordinator/sharing.cpp ledger/cycles.cpp ledger/ledger.cpp
          ledger/ranges.cpp ledger/waits.cpp monitor/breakpoints.cpp monitor/condition.cpp
          monitor/inquiry.cpp monitor/monitor.cpp monitor/replay.cpp monitor/screen.cpp
          monitor/search.cpp monitor/search_testing.cpp monitor/terms.cpp recovery/catch_up.cpp
          recovery/cut.cpp recovery/past.cpp recovery/recovery.cpp recovery/rerun.cpp
          sync/auto.cpp
          sync/mixed.cpp sync/propagation.cpp sync/registry.cpp sync/superstep.cpp
          sync/trials.cpp sync/tuner.cpp
  PUBLIC tactus_basics tactus_expressions absl::btree absl::flat_hash_map
  PRIVATE fmt::fmt)
tactus_in_one_piece(tactus_protocols)

add_subdirectory(wire)
