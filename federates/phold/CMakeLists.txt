tactus_federate(tactus-phold phold.cpp)
