#include "parameters.hpp"

#include <algorithm>

#include "formats/spelling.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

// One variable's share of a parameter.
struct Given {
  std::string parameter;
  const Variable* variable = nullptr;
  Value value;
};

bool is_settable(const Variable& variable) {
  return variable.kind != Kind::clock && variable.variability != Variability::constant &&
         (variable.has_start || variable.causality == Causality::input);
}

[[noreturn]] void reject(Member& member, const std::string& parameter, const std::string& name,
                         const std::string& cause) {
  member.reject_param(parameter,
                      name == parameter ? cause : "sets " + in_quotes(name) + ", which " + cause);
}

// TOML reads `body.mass = 2` as a table, and FMI 2 has `a[1,2]` for an element of an array.
void match(Member& member, const Description& description, const std::string& parameter,
           const std::string& name, const Value& value, std::vector<Given>& all) {
  if (const Variable* variable = description.find(name)) {
    if (!is_settable(*variable)) {
      reject(member, parameter, name, "cannot be set: the FMU gives it its value");
    }
    all.push_back({parameter, variable, value});
    return;
  }
  const auto next = description.by_name.lower_bound(name);
  const auto parts = parts_of(value);
  const bool is_table = !parts.empty() && parts.front().first.front() == '.';
  const bool has_parts =
      next != description.by_name.end() && next->first.compare(0, name.size(), name) == 0;
  const bool is_element = !name.empty() && name.back() == ']';
  if (parts.empty() || !(is_table || has_parts || is_element)) {
    std::vector<std::string> known;
    for (const Variable& variable : description.variables) {
      if (is_settable(variable)) known.push_back(variable.name);
    }
    const std::string hint = known.empty() ? "" : "." + formats::did_you_mean(name, known);
    reject(member, parameter, name, "is no variable of the FMU" + hint);
  }
  for (const auto& [suffix, part] : parts) {
    const std::string inner = is_element && !is_table
                                  ? name.substr(0, name.size() - 1) + "," + suffix.substr(1)
                                  : name + suffix;
    match(member, description, parameter, inner, part, all);
  }
}

void check_bounds(const Variable& variable, const Elements& elements) {
  std::vector<double> numbers = elements.reals;
  for (const std::int64_t whole : elements.wholes) {
    numbers.push_back(variable.kind == Kind::uint64
                          ? static_cast<double>(static_cast<std::uint64_t>(whole))
                          : static_cast<double>(whole));
  }
  for (const double number : numbers) {
    const bool is_low = variable.min && number < *variable.min;
    if (!is_low && !(variable.max && number > *variable.max)) continue;
    throw Error(
        ErrorCode::type,
        decimal(number) + (is_low ? " is below the FMU's min of " + decimal(*variable.min)
                                  : " is above the FMU's max of " + decimal(*variable.max)));
  }
}

}  // namespace

std::vector<Setting> read_parameters(Member& member, Description& description) {
  std::vector<Given> all;
  for (const auto& [name, value] : member.params()) {
    try {
      match(member, description, name, name, value, all);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::type) throw;
      member.reject_param(name, std::string("is wrong: ") + error.what());
    }
  }
  const auto is_structural = [](const Given& given) {
    return given.variable->causality == Causality::structural;
  };
  std::stable_partition(all.begin(), all.end(), is_structural);

  std::vector<Setting> settings;
  for (const Given& given : all) {
    const Variable& variable = *given.variable;
    try {
      settings.push_back({&variable, to_elements(variable, given.value)});
      check_bounds(variable, settings.back().elements);
    } catch (const Error& error) {
      reject(member, given.parameter, variable.name, std::string("is wrong: ") + error.what());
    }
    if (is_structural(given) && variable.kind == Kind::uint64 && !variable.is_array()) {
      description.resize(variable.reference, settings.back().elements.wholes.front());
    }
  }
  return settings;
}

}  // namespace tactus::fmu
