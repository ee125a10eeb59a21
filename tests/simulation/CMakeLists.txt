tactus_test(simulation_test
  SOURCES audit.cpp comparison.cpp formula.cpp generator.cpp logbook.cpp memory_journal.cpp
          mishaps.cpp model.cpp network.cpp process.cpp reference.cpp
          regression_test.cpp simulation_test.cpp translation.cpp variants.cpp
  LINK tactus_engine tactus_journal tactus_services fmt::fmt)
tactus_test(hla_simulation_test SOURCES hla_test.cpp LINK tactus_hla_rti)
