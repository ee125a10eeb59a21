tactus_test(termination_test
  SOURCES appearing_test.cpp brute_force_test.cpp exact_sum_test.cpp over_time_test.cpp
    span_test.cpp stability_test.cpp statistic_test.cpp
          syntax_test.cpp values_test.cpp
  LINK tactus_expressions)
