# The parts of the adapter that need the SDK's headers but no federation.
set(parts answer.cpp child.cpp conversation.cpp conversation_step.cpp line_reader.cpp silence.cpp
          waiting.cpp)
list(TRANSFORM parts PREPEND "${PROJECT_SOURCE_DIR}/federates/stdio/")

tactus_test(stdio_test
  SOURCES answer_test.cpp conversation_test.cpp json_test.cpp ${parts}
  LINK tactus_json_value)
