# The command starts these for the kinds of a federation file.
set(kinds stdio fmu player recorder spice sumo)
foreach(folder IN LISTS kinds)
  add_subdirectory(${folder})
endforeach()
list(TRANSFORM kinds PREPEND tactus- OUTPUT_VARIABLE tactus_adapters)
set(tactus_adapters ${tactus_adapters} PARENT_SCOPE)

# Another project builds only what it links of the rest.
if(NOT TACTUS_EXAMPLES)
  set(when_needed EXCLUDE_FROM_ALL)
endif()
foreach(folder aircraft ctmc elastic feeder fortran ns3 phold phones pucks queues systemc tank torus
               wargame)
  add_subdirectory(${folder} ${when_needed})
endforeach()
