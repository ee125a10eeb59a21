tactus_federate(tactus-feeder feeder.cpp)
tactus_federate(tactus-house house.cpp)
