// A netlist, sorted into the circuit itself and what the adapter must know of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cards.hpp"

namespace tactus::spice {

// An element outside all subcircuits.
struct Element {
  std::string name;  // As written.
  char kind = 0;     // Its first letter, in lower case.
  std::size_t card = 0;
};

// What `.tran` says. The times are as written, and may be expressions.
struct Transient {
  std::vector<std::string> times;  // The step and the stop, then perhaps the start and the limit.
  bool uic = false;
  std::string place;
};

struct Netlist {
  // Throws Mistake.
  static Netlist read(const std::string& file);

  // Overrides one of `parameters`.
  void set_parameter(const std::string& name, const std::string& expression);
  // Has an independent source ask the adapter for its value.
  void make_external(const Element& source);

  std::string file;
  std::vector<Card> cards;  // With no analysis, output, control block or external source.
  std::vector<Element> elements;
  std::vector<Card> parameters;  // The name of each that is outside all subcircuits.
  std::optional<Transient> transient;
  bool has_lossy_line = false;
};

}  // namespace tactus::spice
