find_package(Threads REQUIRED)

tactus_library(tactus_wire
  SOURCES address.cpp client.cpp codec.cpp dialer.cpp doorman.cpp greeting.cpp hla_fields.cpp
          joining_fields.cpp keys.cpp lanes/door.cpp lanes/hub.cpp lanes/lane.cpp lanes/memory.cpp
          line.cpp listener.cpp mesh.cpp recovery_fields.cpp running_fields.cpp server.cpp socket.cpp
          socket_file.cpp station.cpp waiting.cpp watching_fields.cpp
  PUBLIC tactus_basics absl::function_ref absl::inlined_vector
  PRIVATE tactus_schemas cppzmq absl::flat_hash_map fmt::fmt Threads::Threads)
tactus_in_one_piece(tactus_wire)
