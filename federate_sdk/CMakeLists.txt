# The header is not generated, so that a program can be built against this folder alone.
foreach(part MAJOR MINOR PATCH)
  set(line "#define TACTUS_VERSION_${part} ${PROJECT_VERSION_${part}}")
  file(STRINGS include/tactus/version.h agrees REGEX "^${line}$")
  if(NOT agrees)
    message(FATAL_ERROR "The project is ${PROJECT_VERSION}, so tactus/version.h needs: ${line}")
  endif()
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/tactus/version.h)

add_subdirectory(checkpoint)

add_library(tactus_sdk STATIC
  src/archiver.cpp src/host_checkpoints.cpp src/program_checkpoints.cpp
  src/federate.cpp src/fork/forked_program.cpp src/fork/holdings.cpp src/fork/keeper.cpp
  src/fork/line.cpp src/function.cpp
  src/host.cpp src/inputs.cpp src/iteration.cpp src/log_times.cpp src/member.cpp src/memory.cpp
  src/model.cpp src/numbers.cpp src/outputs.cpp src/placement.cpp src/program.cpp
  src/program_promises.cpp src/random.cpp src/session.cpp src/session_running.cpp src/settings.cpp
  src/values.cpp src/wake_ups.cpp)
add_library(tactus::sdk ALIAS tactus_sdk)
target_include_directories(tactus_sdk PUBLIC include)
target_include_directories(tactus_sdk SYSTEM PRIVATE "${RANDOM123_INCLUDE_DIR}")
target_compile_features(tactus_sdk PUBLIC cxx_std_17)
target_link_libraries(tactus_sdk PRIVATE tactus_engine tactus_stored_state tactus_wire fmt::fmt)
tactus_hot_path(tactus_sdk)

# The same with the C API, as one shared library. Its link-time optimization is done once for all.
add_library(tactus_shared SHARED "${CMAKE_CURRENT_BINARY_DIR}/empty.cpp")
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(tactus::shared ALIAS tactus_shared)
tactus_headers(tactus_shared include)
target_compile_features(tactus_shared INTERFACE cxx_std_17)
target_link_libraries(tactus_shared PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,tactus_sdk>")
target_link_options(tactus_shared PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exported.map" LINKER:-Bsymbolic-functions)
set_target_properties(tactus_shared PROPERTIES
  OUTPUT_NAME tactus SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib"
  LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/exported.map")
add_subdirectory(c)

add_subdirectory(hla)
add_subdirectory(rti1516e)
