tactus_library(tactus_basics
  SOURCES spelling.cpp time/resolution.cpp
  PRIVATE absl::strings fmt::fmt)

add_subdirectory(termination)

tactus_library(tactus_protocols
  SOURCES sync/registry.cpp
  PUBLIC tactus_basics)
