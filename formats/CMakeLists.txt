# What both the RTI and the adapters need: text formats, and the owner of a file descriptor. It
# links nothing.
tactus_library(tactus_formats
  SOURCES csv_cell.cpp date.cpp json_reader.cpp json_writer.cpp spelling.cpp utf8.cpp)

# This needs the SDK's tactus/value.hpp too, and so is apart.
tactus_library(tactus_json_value SOURCES json_value.cpp PUBLIC tactus_formats)
target_include_directories(tactus_json_value PUBLIC "${PROJECT_SOURCE_DIR}/federate_sdk/include")
