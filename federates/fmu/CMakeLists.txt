# Debian's CMake package of libzip names tools that it does not install.
find_path(LIBZIP_INCLUDE_DIR zip.h)
find_library(LIBZIP_LIBRARY zip)
find_package(pugixml QUIET)
if(NOT LIBZIP_INCLUDE_DIR OR NOT LIBZIP_LIBRARY OR NOT pugixml_FOUND)
  message(STATUS "libzip or pugixml is missing, so tactus-fmu is not built")
  return()
endif()

tactus_adapter(tactus-fmu
  adapter.cpp archive.cpp description.cpp events.cpp fmi2.cpp fmi3.cpp instance.cpp library.cpp
  main.cpp parameters.cpp ports.cpp python.cpp scratch_folder.cpp simulation.cpp units.cpp
  values.cpp wording.cpp xml.cpp)
# The two versions of the standard give the same names to different things.
set_source_files_properties(fmi2.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(tactus-fmu SYSTEM PRIVATE "${LIBZIP_INCLUDE_DIR}")
target_link_libraries(tactus-fmu PRIVATE
  "${LIBZIP_LIBRARY}" pugixml::pugixml tactus_json_value ${CMAKE_DL_LIBS})

# The example's FMU. The standard fixes its functions' parameters, used or not.
set(binaries "binaries/${CMAKE_SYSTEM_PROCESSOR}-linux")
add_library(room-binary MODULE example/room.c example/unsupported.c)
set_target_properties(room-binary PROPERTIES
  UNITY_BUILD OFF PREFIX "" OUTPUT_NAME room
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${binaries}")
target_compile_options(room-binary PRIVATE -Wno-unused-parameter)
target_link_libraries(room-binary PRIVATE m)
configure_file(example/modelDescription.xml modelDescription.xml COPYONLY)
add_custom_command(OUTPUT room.fmu
  COMMAND "${CMAKE_COMMAND}" -E tar cf room.fmu --format=zip modelDescription.xml
          "${binaries}/room.so"
  DEPENDS room-binary "${CMAKE_CURRENT_BINARY_DIR}/modelDescription.xml")
add_custom_target(room-fmu DEPENDS room.fmu)
add_dependencies(tactus-fmu room-fmu)
