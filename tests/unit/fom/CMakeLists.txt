tactus_test(fom_test SOURCES datum_test.cpp merging_test.cpp LINK tactus_fom)
