tactus_test(sync_test
  SOURCES conservative_test.cpp forecaster_test.cpp lockstep.cpp propagation_test.cpp
          rounds_test.cpp stepping_test.cpp waits_test.cpp
  LINK tactus_engine tactus_protocols)
