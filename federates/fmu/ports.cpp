#include "ports.hpp"

#include <algorithm>

#include "fault.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

bool is_input(const Variable& variable, bool event_mode) {
  if (variable.kind == Kind::clock && (!event_mode || variable.cadence != Cadence::triggered)) {
    return false;
  }
  return variable.causality == Causality::input || (variable.causality == Causality::parameter &&
                                                    variable.variability == Variability::tunable);
}

Setting setting_of(const Variable& variable, ValueView value, const Event* event) {
  try {
    return {&variable, to_elements(variable, value)};
  } catch (const Error& error) {
    throw Fault(
        "its input " + in_quotes(variable.name) + " cannot take " +
        (event == nullptr ? "its initial value" : "what " + event->sender.name() + " sent") + ": " +
        error.what());
  }
}

}  // namespace

Ports::Ports(Federate& federate, const Description& description, bool event_mode)
    : federate_(federate), description_(description) {
  declare_inputs(event_mode);
  declare_outputs(event_mode);
}

void Ports::declare_inputs(bool event_mode) {
  for (const Variable& variable : description_.variables) {
    if (!is_input(variable, event_mode)) continue;
    const Input<Value> input = federate_.input<Value>(variable.name, variable.unit);
    if (input.has_value()) initial_values_.push_back(setting_of(variable, input.value(), nullptr));
  }
}

// A model may have 100,000 locals, so those are declared only if they are wanted, or if the RTI
// will need them to suggest a name.
void Ports::declare_outputs(bool event_mode) {
  const std::vector<std::string> names = federate_.wanted();
  const bool lacks_one = std::any_of(names.begin(), names.end(), [&](const std::string& name) {
    return description_.find(name) == nullptr;
  });
  for (const Variable& variable : description_.variables) {
    const bool is_clock = variable.kind == Kind::clock;
    if (is_clock && (!event_mode || variable.causality == Causality::local)) continue;
    const bool is_wanted = std::binary_search(names.begin(), names.end(), variable.name);
    if (!is_wanted && !lacks_one && variable.causality != Causality::output) continue;
    const Output<Value> topic = federate_.output<Value>(variable.name, variable.unit);
    if (!is_wanted) continue;
    wanted_.push_back(&variable);
    topics_.push_back(topic);
    if (is_clock) federate_.attribute<int>(variable.name).set(0);
  }
}

void Ports::collect(std::optional<std::int64_t> start, Inputs& inputs) const {
  for (const Event& event : federate_.events()) {
    Setting setting = setting_of(*description_.find(std::string(event.input)), event.value, &event);
    const Variable* variable = setting.variable;
    if (variable->kind == Kind::clock && setting.elements.wholes.front() == 0) continue;
    auto& settings = event.tag.ticks <= start ? inputs.by_start : inputs.by_end;
    const auto earlier = std::find_if(settings.begin(), settings.end(), [&](const Setting& each) {
      return each.variable == variable;
    });
    if (earlier == settings.end()) {
      settings.push_back(std::move(setting));
    } else {
      *earlier = std::move(setting);
    }
  }
}

void Ports::publish(Simulation& simulation) const {
  for (std::size_t at = 0; at < wanted_.size(); ++at) {
    const Variable& variable = *wanted_[at];
    const auto elements = simulation.read(variable);
    if (!elements) continue;
    const Value value = to_value(variable, *elements);
    topics_[at].publish(value);
    // An expression that reads a String or a Binary then fails, where it would have seen nothing.
    if (!elements->texts.empty()) federate_.attribute<Value>(variable.name).set(value);
  }
}

}  // namespace tactus::fmu
