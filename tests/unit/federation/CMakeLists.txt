tactus_test(federation_file_test
  SOURCES federates_test.cpp file_text_test.cpp optimism_test.cpp overrides_test.cpp
          parameters_test.cpp reader_test.cpp recovery_test.cpp timing_test.cpp
  LINK tactus_federation_file)
target_compile_definitions(federation_file_test
  PRIVATE TACTUS_FEDERATION_FILE_PAGE="${PROJECT_SOURCE_DIR}/docs/federation-file.md")

tactus_test(units_test SOURCES units_test.cpp LINK tactus_services)
