find_package(Threads REQUIRED)

tactus_federate(tactus-stdio
  adapter.cpp answer.cpp child.cpp conversation.cpp conversation_step.cpp
  line_reader.cpp main.cpp names.cpp requests.cpp silence.cpp waiting.cpp worker.cpp)
target_link_libraries(tactus-stdio PRIVATE tactus_json_value Threads::Threads)
