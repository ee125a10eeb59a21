# What `cmake --install` puts under a prefix, which can be moved afterwards. The build folder serves
# as a prefix too.

# Debian's Python and pkg-config look here under both /usr and /usr/local.
set(libraries lib)
set(programs libexec/tactus)
set(examples share/tactus)

function(tactus_install_link link target)
  cmake_path(GET link PARENT_PATH folder)
  cmake_path(RELATIVE_PATH target BASE_DIRECTORY "${folder}")
  set(made "${PROJECT_BINARY_DIR}/links/${link}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/links/${folder}")
  file(CREATE_LINK "${target}" "${made}" SYMBOLIC)
  install(FILES "${made}" DESTINATION "${folder}")
endfunction()

# tactus_install_binary(TARGET FOLDER FROM_BUILD)
# FROM_BUILD leads to the libraries from its place in the build folder. CMake would make room for
# the installed path with empty entries, which the loader takes for the current folder.
function(tactus_install_binary target folder from_build)
  cmake_path(RELATIVE_PATH libraries BASE_DIRECTORY "${folder}" OUTPUT_VARIABLE from_folder)
  set(built "$ORIGIN/${from_build}/./././.")
  set_target_properties(${target} PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "${built}")
  install(TARGETS ${target} DESTINATION ${folder})
  install(CODE "file(RPATH_CHANGE
    FILE \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${folder}/$<TARGET_FILE_NAME:${target}>\"
    OLD_RPATH [[${built}]] NEW_RPATH [[$ORIGIN/${from_folder}]])")
endfunction()

# Programs. The command finds the others beside itself, so they stay off the PATH.
get_directory_property(folders DIRECTORY federates SUBDIRECTORIES)
foreach(folder IN LISTS folders)
  get_directory_property(targets DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type STREQUAL "EXECUTABLE" AND (TACTUS_EXAMPLES OR target IN_LIST tactus_adapters))
      tactus_install_binary(${target} ${programs} ../${libraries})
    endif()
  endforeach()
endforeach()
install(TARGETS tactus EXPORT tactus DESTINATION ${programs})
tactus_install_link(bin/tactus ${programs}/tactus)

# Libraries and their headers.
set(exported tactus_shared rti1516e fedtime1516e)
if(TACTUS_EXAMPLES)
  list(APPEND exported tactus_fortran tactus_ns3 tactus_systemc)
endif()
foreach(target IN LISTS exported)
  if(NOT TARGET ${target})
    continue()
  endif()
  string(REPLACE tactus_ "" name ${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "$ORIGIN")
  install(TARGETS ${target} EXPORT tactus DESTINATION ${libraries} INCLUDES DESTINATION include)
  get_target_property(headers ${target} TACTUS_HEADERS)
  if(headers)
    # The Fortran module `tactus` holds all that it takes from its inner one.
    install(DIRECTORY "${headers}/" DESTINATION include PATTERN tactus_c.mod EXCLUDE)
  endif()
endforeach()
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
foreach(folder include/tactus rti1516e/include/RTI)
  cmake_path(GET folder FILENAME name)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/federate_sdk/${folder}"
       "${PROJECT_BINARY_DIR}/include/${name}" SYMBOLIC)
endforeach()

# The CMake package, and the files for pkg-config.
include(CMakePackageConfigHelpers)
set(package ${libraries}/cmake/tactus)
configure_file(cmake/tactus-config.cmake ${package}/tactus-config.cmake COPYONLY)
write_basic_package_version_file(${package}/tactus-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
export(EXPORT tactus NAMESPACE tactus:: FILE ${package}/tactus-targets.cmake)
install(EXPORT tactus NAMESPACE tactus:: FILE tactus-targets.cmake DESTINATION ${package})
install(FILES "${PROJECT_BINARY_DIR}/${package}/tactus-config.cmake"
              "${PROJECT_BINARY_DIR}/${package}/tactus-config-version.cmake" DESTINATION ${package})

function(tactus_pkg_config name meaning flags)
  configure_file(cmake/tactus.pc.in ${libraries}/pkgconfig/${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${libraries}/pkgconfig/${name}.pc"
          DESTINATION ${libraries}/pkgconfig)
endfunction()
tactus_pkg_config(tactus "The SDK of Tactus, for C++17 and C" -ltactus)
tactus_pkg_config(tactus-hla "The C++ API of IEEE 1516.1-2010" "-lrti1516e -lfedtime1516e")

if(TARGET tactus-python)
  set(package ${libraries}/python${tactus_python_version}/dist-packages/tactus)
  tactus_install_binary(tactus-python ${package} ../../${libraries})
  install(DIRECTORY federate_sdk/python/tactus/ DESTINATION ${package} PATTERN __pycache__ EXCLUDE)
  tactus_install_link(${package}/bin ${programs})
endif()

# What the command says of itself.
function(tactus_install_output file)
  set(made "${PROJECT_BINARY_DIR}/${file}")
  cmake_path(GET file PARENT_PATH folder)
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${folder}")
  add_custom_command(OUTPUT "${made}" COMMAND tactus ${ARGN} > "${made}" DEPENDS tactus VERBATIM)
  target_sources(tactus-help PRIVATE "${made}")
  install(FILES "${made}" DESTINATION "${folder}")
endfunction()
add_custom_target(tactus-help ALL)
tactus_install_output(share/man/man1/tactus.1 manual)
tactus_install_output(share/tactus/federation.schema.json schema)
tactus_install_output(share/bash-completion/completions/tactus completion bash)
tactus_install_output(share/zsh/vendor-completions/_tactus completion zsh)
tactus_install_output(share/fish/vendor_completions.d/tactus.fish completion fish)

install(DIRECTORY docs DESTINATION share/doc/tactus)
install(FILES README.md LICENSE DESTINATION share/doc/tactus)
if(TACTUS_EXAMPLES)
  # Without the sources of what is installed as programs.
  install(DIRECTORY federates examples DESTINATION ${examples}
          REGEX "\\.([ch]pp|c|f90)$|/(CMakeLists.txt|\\.gitignore|__pycache__|include|runs|stdio)$"
          EXCLUDE)
  if(TARGET room-fmu)
    install(FILES "${PROJECT_BINARY_DIR}/federates/fmu/room.fmu"
            DESTINATION ${examples}/build/federates/fmu)
  endif()
endif()
