# The Python package. An ordinary build leaves it importable in python/, and pip packs it as a wheel.
if(TACTUS_SANITIZE)
  message(STATUS "Python cannot import a sanitized extension, so the Python package is not built")
  return()
endif()

if(SKBUILD)
  set(need REQUIRED)
else()
  set(need QUIET)
  find_program(Python_EXECUTABLE python3)
endif()
find_package(Python 3.11 ${need} COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.10 ${need} CONFIG)
endif()
if(NOT pybind11_FOUND)
  message(STATUS "Python 3.11, its headers or pybind11 is missing, so the Python package is not built")
  return()
endif()

set(package "${PROJECT_BINARY_DIR}/python/tactus")

Python_add_library(tactus-python MODULE WITH_SOABI
  src/entities.cpp src/federate.cpp src/hla.cpp src/model.cpp src/module.cpp src/objects.cpp
  src/seat.cpp)
target_compile_definitions(tactus-python PRIVATE TACTUS_VERSION="${PROJECT_VERSION}")
# More would double the time to compile, for calls that cost far less than the interpreter's.
target_compile_options(tactus-python PRIVATE -O1)
target_link_libraries(tactus-python PRIVATE
  tactus::shared tactus_ambassador tactus_formats pybind11::headers)
target_link_options(tactus-python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(tactus-python PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}" CXX_VISIBILITY_PRESET hidden)

if(NOT SKBUILD)
  # Links, so that an edit needs no build.
  file(MAKE_DIRECTORY "${package}")
  file(GLOB sources CONFIGURE_DEPENDS tactus/*.py tactus/*.pyi tactus/py.typed)
  foreach(source IN LISTS sources)
    cmake_path(GET source FILENAME name)
    file(CREATE_LINK "${source}" "${package}/${name}" SYMBOLIC)
  endforeach()
  file(CREATE_LINK ../../bin "${package}/bin" SYMBOLIC)
  set(tactus_python_version ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR} PARENT_SCOPE)
  return()
endif()

# The command finds the adapters beside itself, and they find the library from there.
add_custom_target(tactus-wheel)
add_dependencies(tactus-wheel tactus-python)
set_target_properties(tactus-python PROPERTIES INSTALL_RPATH "$ORIGIN/lib")
install(TARGETS tactus-python DESTINATION tactus COMPONENT wheel)
# A wheel cannot hold the links that lead to a versioned library.
install(FILES "$<TARGET_FILE:tactus_shared>" DESTINATION tactus/lib COMPONENT wheel
        RENAME "$<TARGET_SONAME_FILE_NAME:tactus_shared>")
foreach(program tactus ${tactus_adapters})
  if(TARGET ${program})
    add_dependencies(tactus-wheel ${program})
    set_target_properties(${program} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
    install(TARGETS ${program} DESTINATION tactus/bin COMPONENT wheel)
  endif()
endforeach()
