# The parts of the adapter that need the SDK's headers but no federation.
set(parts answer.cpp child.cpp conversation.cpp json_reader.cpp json_value.cpp json_writer.cpp
          line_reader.cpp utf8.cpp)
list(TRANSFORM parts PREPEND "${PROJECT_SOURCE_DIR}/federates/stdio/")

tactus_test(stdio_test SOURCES answer_test.cpp conversation_test.cpp json_test.cpp ${parts})
target_include_directories(stdio_test PRIVATE "${PROJECT_SOURCE_DIR}/federate_sdk/include")
