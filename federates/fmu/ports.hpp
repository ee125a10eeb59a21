// Declares an FMU's variables to the federation, and carries their values in and out.
#pragma once

#include <tactus/federate.hpp>

#include <optional>
#include <vector>

#include "simulation.hpp"

namespace tactus::fmu {

class Ports {
 public:
  // Clocks exist only with `event_mode`.
  Ports(Federate& federate, const Description& description, bool event_mode);

  // The variables that the file reads. No other is ever fetched from the FMU.
  const std::vector<const Variable*>& wanted() const { return wanted_; }
  const std::vector<Setting>& initial_values() const { return initial_values_; }

  // Adds the events of this call to the inputs of a step that starts at this tick. Throws Fault.
  void collect(std::optional<std::int64_t> start, Inputs& inputs) const;
  void publish(Simulation& simulation) const;

 private:
  void declare_inputs(bool event_mode);
  void declare_outputs(bool event_mode);

  Federate& federate_;
  const Description& description_;
  std::vector<Setting> initial_values_;
  std::vector<const Variable*> wanted_;
  std::vector<Output<Value>> topics_;  // Of `wanted_`.
};

}  // namespace tactus::fmu
