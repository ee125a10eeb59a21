add_subdirectory(phold)
add_subdirectory(stdio)
add_subdirectory(tank)
add_subdirectory(torus)
