tactus_library(tactus_ambassador
  SOURCES address.cpp ambassador.cpp
  PUBLIC tactus_hla
  PRIVATE tactus_wire absl::strings fmt::fmt)
