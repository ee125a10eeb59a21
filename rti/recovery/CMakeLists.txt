tactus_library(tactus_journal
  SOURCES journal_files.cpp
  PUBLIC tactus_protocols
  PRIVATE fmt::fmt)
