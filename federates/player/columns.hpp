// Turns the headings of a file into the names and units of topics.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "bad_file.hpp"

namespace tactus::player {

struct Column {
  std::string name;  // Empty if it is no topic.
  std::string unit;
  bool played = false;  // Whether its values are checked and published.
};

// Splits "power [kW]" or "Time(ms)". With no brackets at the end, all is the name.
Column split_heading(std::string_view heading);

// Whether it is `time` in any letter case, with or without a unit.
bool is_time_heading(std::string_view heading, std::string_view time);

// `wanted` are the names that the federation reads. They decide what a heading leaves open: its
// letter case, and whether its brackets hold a unit.
std::vector<Column> name_columns(const std::vector<std::string>& headings,
                                 const std::vector<std::string>& wanted);

inline bool contains(const std::vector<std::string>& list, std::string_view text) {
  return std::find(list.begin(), list.end(), text) != list.end();
}

}  // namespace tactus::player
