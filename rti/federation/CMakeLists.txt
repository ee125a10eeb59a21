tactus_library(tactus_federation_file
  SOURCES command.cpp coupling.cpp date.cpp federates.cpp file_text.cpp graph.cpp inputs.cpp
          keys.cpp kinds.cpp mistakes.cpp nesting.cpp object_model.cpp optimism.cpp overrides.cpp
          parameters.cpp reader.cpp results.cpp section.cpp setting.cpp timeline.cpp
          toml_syntax.cpp toml_writer.cpp
  PUBLIC tactus_basics tactus_expressions
  PRIVATE tactus_fom tactus_formats tactus_protocols absl::civil_time absl::strings fmt::fmt
          tomlplusplus::tomlplusplus)
