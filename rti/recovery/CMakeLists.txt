find_package(Threads REQUIRED)
tactus_library(tactus_journal
  SOURCES entry_codec.cpp framing.cpp journal_files.cpp segments.cpp
  PUBLIC tactus_protocols
  PRIVATE tactus_schemas tactus_wire fmt::fmt Threads::Threads)
target_include_directories(tactus_journal SYSTEM PRIVATE "${XXHASH_INCLUDE_DIR}")
