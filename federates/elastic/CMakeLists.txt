tactus_federate(tactus-elastic elastic.cpp)
