tactus_adapter(tactus-pump pump.cpp)
