tactus_adapter(tactus-phones phones.cpp)
tactus_adapter(tactus-phones-overlap overlap.cpp)
