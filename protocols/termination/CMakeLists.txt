tactus_library(tactus_expressions
  SOURCES lexer.cpp parser.cpp syntax_tree.cpp
  PUBLIC tactus_basics
  PRIVATE absl::strings fmt::fmt)
