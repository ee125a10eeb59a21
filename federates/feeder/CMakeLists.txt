tactus_adapter(tactus-feeder feeder.cpp)
tactus_adapter(tactus-house house.cpp)
