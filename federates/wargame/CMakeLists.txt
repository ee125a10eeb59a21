tactus_federate(tactus-wargame wargame.cpp)
