tactus_federate(tactus-pucks pucks.cpp)
