tactus_adapter(tactus-player
  columns.cpp csv_rows.cpp csv_table.cpp json_table.cpp lines.cpp main.cpp options.cpp survey.cpp
  times.cpp)
set_target_properties(tactus-player PROPERTIES CXX_STANDARD 20)
target_link_libraries(tactus-player PRIVATE tactus_json_value)
