// Ties the names of attributes and topics in the file to what the federates have declared, and
// numbers those that are used.
#pragma once

#include <string>
#include <vector>

#include "protocols/termination/evaluator.hpp"
#include "rti/federation/census.hpp"

namespace tactus::rti {

class SlotTable {
 public:
  explicit SlotTable(const Census& census) : census_(census) {}

  // Throws ExpressionError for a name that nobody has declared.
  protocols::Binding bind(const protocols::Reference& reference, const Origin& origin);
  // One slot for each kind of the federate. Throws Mistake.
  std::vector<std::uint32_t> bind_topic(const Source& topic);
  // Throws Mistake for each counter that is no attribute.
  void check_counters() const;

  std::vector<protocols::Watch> watches;  // By slot.
  std::vector<Unconfirmed> unconfirmed;

 private:
  struct Declared {
    std::vector<std::string> attributes;
    std::vector<std::string> numbers;
    std::vector<std::string> perhaps;  // By a program that may use any name, for text too.
    bool open = false;
  };

  Declared declared_by(const protocols::Kind& kind) const;
  const Federate& federate_of(const protocols::Kind& kind) const;
  std::uint32_t slot_for(protocols::Watch watch);

  const Census& census_;
};

bool is_built_in(const std::string& attribute);
bool is_counter(const Federate& federate, const std::string& entity_type,
                const std::string& attribute);
// "tank", or "torus.server".
std::string full_name(const protocols::Kind& kind);
[[noreturn]] void unknown_kind(const protocols::Reference& reference,
                               const std::vector<std::string>& known);

}  // namespace tactus::rti
