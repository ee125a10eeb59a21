tactus_library(tactus_expressions
  SOURCES aggregates.cpp clock.cpp code.cpp compiler.cpp evaluator.cpp exact_sum.cpp lexer.cpp
          operators.cpp over_time.cpp parser.cpp span.cpp stability.cpp statistic.cpp student.cpp
          syntax_tree.cpp value.cpp
  PUBLIC tactus_basics
  PRIVATE absl::inlined_vector absl::strings Boost::headers fmt::fmt)
