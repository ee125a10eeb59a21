tactus_federate(tactus-torus torus.cpp)
