foreach(folder aircraft ctmc elastic feeder phold phones pucks queues tank torus wargame)
  add_subdirectory(${folder})
endforeach()

# Adapters, and the federations that show them.
foreach(folder stdio fmu fortran ns3 player recorder spice sumo systemc grid traffic)
  add_subdirectory(${folder})
endforeach()
