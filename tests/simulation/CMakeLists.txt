tactus_test(simulation_test
  SOURCES comparison.cpp formula.cpp
          generator.cpp logbook.cpp model.cpp network.cpp process.cpp reference.cpp
          regression_test.cpp simulation_test.cpp translation.cpp variants.cpp
  LINK tactus_engine tactus_services fmt::fmt)
tactus_test(hla_simulation_test SOURCES hla_test.cpp LINK tactus_hla_rti)
