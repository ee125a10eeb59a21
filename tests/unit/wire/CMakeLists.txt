tactus_test(wire_test SOURCES codec_test.cpp lane_test.cpp sequencer_test.cpp socket_test.cpp
  LINK tactus_wire cppzmq)
