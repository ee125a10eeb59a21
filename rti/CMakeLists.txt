add_subdirectory(federation)
add_subdirectory(launch)
