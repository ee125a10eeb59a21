tactus_test(journal_test SOURCES journal_test.cpp LINK tactus_journal)
