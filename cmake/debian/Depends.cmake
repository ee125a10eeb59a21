# Run by CPack. The package depends on the libraries of its programs, but only suggests those that
# belong to a simulator or a compiler.

set(top "${CPACK_TEMPORARY_INSTALL_DIRECTORY}")
file(GLOB needed "${top}/usr/libexec/tactus/*" "${top}/usr/lib/*.so.0")
set(optional ${needed})
set(simulators "/tactus-(fortran|ns3|spice|sumo|systemc)$")
list(FILTER needed EXCLUDE REGEX "${simulators}")
list(FILTER optional INCLUDE REGEX "${simulators}")

file(WRITE "${top}/debian/control" "")
execute_process(
  COMMAND dpkg-shlibdeps -O --ignore-missing-info "-l${top}/usr/lib"
          -dDepends ${needed} -dSuggests ${optional}
  WORKING_DIRECTORY "${top}" OUTPUT_VARIABLE fields ERROR_VARIABLE errors RESULT_VARIABLE status)
file(REMOVE_RECURSE "${top}/debian")
if(NOT status EQUAL 0)
  message(FATAL_ERROR "dpkg-shlibdeps: ${status} ${errors}")
endif()
foreach(field Depends Suggests)
  string(TOUPPER ${field} name)
  if(fields MATCHES "shlibs:${field}=([^\n]*)")
    set(CPACK_DEBIAN_PACKAGE_${name} "${CMAKE_MATCH_1}")
  endif()
endforeach()
if(optional MATCHES tactus-sumo) # Its package does not tell what libraries it has.
  string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS ${CPACK_DEBIAN_PACKAGE_SUGGESTS} sumo)
endif()
