find_package(Threads REQUIRED)

tactus_federate(tactus-stdio
  adapter.cpp answer.cpp child.cpp conversation.cpp json_reader.cpp json_value.cpp json_writer.cpp
  line_reader.cpp main.cpp names.cpp requests.cpp utf8.cpp worker.cpp)
target_link_libraries(tactus-stdio PRIVATE Threads::Threads)
