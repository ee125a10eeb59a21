tactus_federate(tactus-phones phones.cpp)
tactus_federate(tactus-phones-overlap overlap.cpp)
