tactus_federate(tactus-pump pump.cpp)
