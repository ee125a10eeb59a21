# The C++ API of IEEE 1516.1-2010, as the two libraries that the standard names.
add_library(rti1516e SHARED
  src/basic_elements.cpp src/constructed_elements.cpp src/exceptions.cpp src/text.cpp src/times.cpp
  src/variable_length_data.cpp)
tactus_headers(rti1516e include)
target_link_libraries(rti1516e PRIVATE tactus_ambassador tactus_formats)
add_subdirectory(src/ambassador)

add_library(fedtime1516e SHARED src/fedtime.cpp)
target_link_libraries(fedtime1516e PUBLIC rti1516e)

set(exported "${CMAKE_CURRENT_SOURCE_DIR}/exported.map")
foreach(library rti1516e fedtime1516e)
  add_library(tactus::${library} ALIAS ${library})
  target_link_options(${library} PRIVATE
    "LINKER:--version-script=${exported}" LINKER:-Bsymbolic-functions)
  set_target_properties(${library} PROPERTIES
    SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib" LINK_DEPENDS "${exported}"
    BUILD_RPATH_USE_ORIGIN ON)
endforeach()
