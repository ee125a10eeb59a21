# Object models: their files, their merging, and the encodings of their datatypes.
tactus_library(tactus_fom
  SOURCES datatypes.cpp decoding.cpp encoding.cpp fed.cpp fom.cpp merging.cpp mim.cpp reading.cpp
          xml.cpp
  PRIVATE tactus_formats fmt::fmt pugixml::pugixml)
