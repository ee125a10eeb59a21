// Reads a netlist, with all that it includes, into cards that know where they were written.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::spice {

// What is wrong with the circuit. It starts with a file, and a line if there is one.
struct Mistake : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A statement, with its continuation lines joined and its comments gone.
struct Card {
  std::string text;
  std::string place;  // FILE:LINE
};

// Leaves out the title, `.end` and what follows it. Throws Mistake.
std::vector<Card> read_cards(const std::string& file);

// Splits at white space, except in quotes and braces.
std::vector<std::string> words_of(std::string_view text);

std::string lower(std::string text);
std::string upper(std::string text);

}  // namespace tactus::spice
