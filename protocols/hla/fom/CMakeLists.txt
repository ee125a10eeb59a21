add_library(tactus_fom INTERFACE)
