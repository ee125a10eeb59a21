add_library(tactus_sdk STATIC
  src/federate.cpp src/function.cpp
  src/host.cpp src/inputs.cpp src/iteration.cpp src/member.cpp src/memory.cpp
  src/model.cpp src/numbers.cpp src/outputs.cpp src/placement.cpp src/program.cpp
  src/program_promises.cpp src/random.cpp src/session.cpp src/session_running.cpp src/values.cpp
  src/wake_ups.cpp)
add_library(tactus::sdk ALIAS tactus_sdk)
target_include_directories(tactus_sdk PUBLIC include)
target_include_directories(tactus_sdk SYSTEM PRIVATE "${RANDOM123_INCLUDE_DIR}")
target_compile_features(tactus_sdk PUBLIC cxx_std_17)
target_link_libraries(tactus_sdk PRIVATE tactus_engine tactus_wire fmt::fmt)
tactus_hot_path(tactus_sdk)
