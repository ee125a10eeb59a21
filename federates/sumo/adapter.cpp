#include "adapter.hpp"

#include <chrono>
#include <utility>

#include "formats/spelling.hpp"
#include "options.hpp"

namespace tactus::sumo {

void Adapter::run() {
  try {
    sumo_.emplace(federate_.file(), options_of(federate_), seed_of(federate_));
    choose_step();
    declare_outputs();
    declare_inputs();
    while (advance()) {
      catch_up();
      publish();
      if (!is_done()) continue;
      sumo_->close();
      federate_.resign();
    }
    sumo_->close();
  } catch (const Mistake& mistake) {
    sumo_.reset();
    if (!reached_) federate_.refuse(mistake.what());
    federate_.fail(mistake.what());
    federate_.advance_to_next_event();
  }
}

void Adapter::choose_step() {
  const Time length = std::chrono::milliseconds(sumo_->step_length());
  const double seconds = static_cast<double>(sumo_->step_length()) / 1000;
  sumo_step_ = federate_.to_ticks(length);
  if (std::stod(federate_.format_time(length)) != seconds) {
    throw Mistake("SUMO's step-length is no whole number of ticks. Choose a finer `resolution`");
  }
  if (federate_.to_ticks(federate_.step().value_or(length)) % sumo_step_ != 0) {
    throw Mistake("its step of " + federate_.format_time(*federate_.step()) +
                  " s is no multiple of SUMO's step-length of " + federate_.format_time(length) +
                  " s");
  }
}

void Adapter::declare_outputs() {
  bool has_vehicle = false;
  const std::vector<std::string> wanted = federate_.wanted();
  for (const std::string& name : wanted) {
    if (const auto address = find(readings(), name)) {
      has_vehicle = has_vehicle || address->is_vehicle();
      const char* unit = address->quantity->unit;
      probes_.push_back(
          {*address, federate_.output<Value>(name, unit), federate_.attribute<Value>(name, unit)});
    } else {
      // The RTI reports it, with its line and the nearest name that is declared.
      federate_.output<Value>(
          tactus::formats::nearest(name, alternatives(readings(), name)).value_or(""));
    }
  }
  // A vehicle's id cannot be checked now. This way the RTI warns at the end of one that never came.
  if (has_vehicle && probes_.size() == wanted.size()) federate_.allow_late_outputs();
}

void Adapter::declare_inputs() {
  for (const std::string& name : federate_.accept_all_inputs()) {
    const auto address = find(controls(), name);
    if (!address) {
      throw Mistake("it has no input \"" + name + "\". Did you mean \"" +
                    tactus::formats::nearest(name, alternatives(controls(), name)).value_or("") +
                    "\"?");
    }
    controls_[name].address = *address;
    adds_vehicles_ = adds_vehicles_ || std::string_view(address->quantity->name) == "add";
    const auto input = federate_.input<Value>(name, address->quantity->unit);
    if (input.has_value()) command(name, input.value());
  }
}

bool Adapter::advance() {
  if (federate_.step()) return federate_.advance_to_next_event();
  return federate_.advance_by(Time::from_ticks(reached_ ? sumo_step_ : 0));
}

// SUMO follows the federation: it takes its steps only once a call has come, so each input can act
// before the first step that starts when it was due, or later.
void Adapter::catch_up() {
  const std::int64_t now = federate_.tag().ticks;
  const std::vector<Event>& events = federate_.events();
  auto event = events.begin();
  for (reached_ = reached_.value_or(now);; *reached_ += sumo_step_) {
    for (; event != events.end() && event->tag.ticks <= *reached_; ++event) {
      command(std::string(event->input), Value(event->value));
    }
    if (*reached_ >= now || sumo_->at_end()) return;
    for (auto& [name, control] : controls_) {
      if (control.waiting) command(name, *std::exchange(control.waiting, std::nullopt));
    }
    sumo_->step();
    for (Probe& probe : probes_) {
      const Quantity& quantity = *probe.address.quantity;
      if (quantity.adds_up) probe.sum += quantity.read(probe.address.id).as<std::int64_t>();
    }
  }
}

void Adapter::command(const std::string& input, const Value& value) {
  Control& control = controls_.at(input);
  control.waiting.reset();
  if (!control.address.is_present()) {
    control.waiting = value;
    return;
  }
  try {
    control.address.quantity->write(control.address.id, value);
  } catch (const std::exception& error) {
    throw Mistake("input \"" + input + "\": " + error.what());
  }
}

void Adapter::publish() {
  for (Probe& probe : probes_) {
    const Quantity& quantity = *probe.address.quantity;
    const Value value = quantity.adds_up             ? Value::of(probe.sum)
                        : probe.address.is_present() ? quantity.read(probe.address.id)
                                                     : Value();
    const bool was_known = std::exchange(probe.is_known, value.type() != Type::null);
    if (probe.is_known) {
      probe.output.publish(value);
    } else if (was_known) {
      probe.attribute.set(value);
    }
  }
}

bool Adapter::is_done() const {
  if (sumo_->has_end()) return sumo_->at_end();
  return !federate_.until() && !adds_vehicles_ && sumo_->is_empty();
}

}  // namespace tactus::sumo
