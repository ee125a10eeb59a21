# The Debian package, which `cpack` makes of all that is installed.

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Tactus project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "runs simulators that are separate programs as one simulation")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "The RTI and its command, the adapters, the SDK for C++, C and Python, and examples.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_LIST_DIR}/debian/triggers")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/debian/Depends.cmake")
include(CPack)
