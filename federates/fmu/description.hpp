// What modelDescription.xml says, in one form for FMI 2 and FMI 3.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tactus::fmu {

using Reference = std::uint32_t;  // A value reference.

// FMI 2's Real is float64, and its Integer and Enumeration are int32. FMI 3's Enumeration is int64.
enum class Kind {
  float32,
  float64,
  int8,
  uint8,
  int16,
  uint16,
  int32,
  uint32,
  int64,
  uint64,
  boolean,
  string,
  binary,
  clock
};

enum class Causality { parameter, structural, calculated, input, output, local, independent };
enum class Variability { constant, fixed, tunable, discrete, continuous };

// What makes a clock tick. The importer keeps the time of all but the first.
enum class Cadence { triggered, constant, fixed, tunable, changing, countdown };

struct Dimension {
  std::uint64_t size = 0;
  std::optional<Reference> set_by;  // A structural parameter or a constant.
};

struct Variable {
  std::string name;
  Reference reference = 0;
  Kind kind = Kind::float64;
  Causality causality = Causality::local;
  Variability variability = Variability::continuous;
  bool is_alias = false;
  bool has_start = false;  // So it may be set before initialization, unless it is constant.
  std::string unit;        // As Tactus spells it.
  std::optional<double> min, max;
  std::map<std::string, std::int64_t> items;  // Of an enumeration.
  std::vector<Dimension> dimensions;
  std::vector<Reference> clocks;  // It has a value only when one of these ticks.

  Cadence cadence = Cadence::triggered;
  std::optional<double> interval;
  double shift = 0;

  bool is_array() const { return !dimensions.empty(); }
  // The number of its elements. Throws Fault if no value could hold them.
  std::size_t size() const;
};

struct Description {
  int version = 0;  // 2 or 3.
  std::string identifier;
  std::string token;
  bool can_save_state = false;
  bool can_serialize_state = false;
  bool can_vary_step = false;
  bool has_event_mode = false;
  std::optional<double> step;
  std::optional<double> tolerance;
  std::vector<std::string> log_categories;
  std::vector<Variable> variables;
  std::map<std::string, std::size_t> by_name;

  const Variable* find(const std::string& name) const;
  // Gives this size to every dimension that the structural parameter sets.
  void resize(Reference parameter, std::uint64_t size);
};

// Reads that of an unpacked FMU. Throws Fault, also for one that has no co-simulation.
Description read_description(const std::filesystem::path& folder);

}  // namespace tactus::fmu
