tactus_federate(tactus-ctmc ctmc.cpp)
