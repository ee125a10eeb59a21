#include "simulation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fault.hpp"
#include "fields.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

constexpr int kMostStalls = 10'000;

// The FMU sums its time in its own way, so times this close are the same.
double slack_at(double time, double length) { return 1e-9 * length + 1e-15 * std::abs(time); }

}  // namespace

Simulation::Simulation(Library& library, const Description& description, Setup setup,
                       std::vector<Setting> parameters, const std::vector<const Variable*>& wanted)
    : library_(library),
      description_(description),
      setup_(std::move(setup)),
      parameters_(std::move(parameters)) {
  std::vector<const Variable*> sampled;
  for (const Variable* variable : wanted) {
    if (!variable->clocks.empty()) sampled.push_back(variable);
  }
  if (setup_.event_mode) progress_.events = Events(description, std::move(sampled));
  try {
    instantiate();
  } catch (const Fault&) {
    // Some FMUs claim an event mode that they then refuse. Only clocks need it.
    const auto& all = description.variables;
    if (instance_ || !setup_.event_mode || std::any_of(all.begin(), all.end(), is_clocked)) throw;
    setup_.event_mode = false;
    instantiate();
  }
}

void Simulation::instantiate() {
  instance_.reset();  // Some FMUs allow only one in a process.
  instance_ = description_.version == 2 ? instantiate_fmi2(library_, description_, setup_)
                                        : instantiate_fmi3(library_, description_, setup_);
  std::vector<Setting> structural;
  for (const Setting& each : parameters_) {
    if (each.variable->causality == Causality::structural) structural.push_back(each);
  }
  if (!structural.empty()) instance_->configure(structural);
  for (const auto& [variable, elements] : parameters_) {
    if (variable->causality != Causality::structural && variable->causality != Causality::input) {
      instance_->set(*variable, elements);
    }
  }
}

void Simulation::initialize(double time, const std::vector<Setting>& inputs) {
  progress_.phase = Phase::failed;
  progress_.time = start_ = time;
  instance_->enter_initialization(time);
  std::vector<Setting> clocked;
  const auto apply = [&](const Setting& setting) {
    if (setup_.event_mode && is_clocked(*setting.variable)) return clocked.push_back(setting);
    instance_->set(*setting.variable, setting.elements);
  };
  for (const Setting& each : parameters_) {
    if (each.variable->causality == Causality::input) apply(each);
  }
  for (const Setting& each : inputs) apply(each);
  if (setup_.event_mode) progress_.events.start_clocks(*instance_, time);
  instance_->exit_initialization();
  const bool goes_on =
      !setup_.event_mode || progress_.events.handle(*instance_, time, slack_at(time, 0), clocked);
  progress_.phase = goes_on ? Phase::running : Phase::ended;
}

bool Simulation::is_event(const Variable& variable) const {
  return setup_.event_mode && variable.variability != Variability::continuous;
}

void Simulation::step(double to, double length, const Inputs& inputs, bool is_final) {
  progress_.phase = Phase::failed;
  progress_.events.forget_samples();
  const auto events_among = [&](const std::vector<Setting>& settings) {
    std::vector<Setting> events;
    for (const Setting& each : settings) {
      if (is_event(*each.variable)) events.push_back(each);
    }
    return events;
  };
  const std::vector<Setting> first = events_among(inputs.by_start);
  if (!first.empty() && !handle_event(slack_at(to, length), first)) {
    progress_.phase = Phase::ended;
    return;
  }
  for (const auto* settings : {&inputs.by_start, &inputs.by_end}) {
    for (const auto& [variable, elements] : *settings) {
      if (!is_event(*variable)) instance_->set(*variable, elements);
    }
  }
  const bool goes_on = integrate(to, length, events_among(inputs.by_end), is_final);
  progress_.phase = goes_on ? Phase::running : Phase::ended;
}

bool Simulation::handle_event(double slack, const std::vector<Setting>& inputs) {
  instance_->event_mode()->enter_event_mode();
  return progress_.events.handle(*instance_, progress_.time, slack, inputs);
}

// The step is cut at each event that is known in advance, and goes on after each early return.
bool Simulation::integrate(double to, double length, const std::vector<Setting>& last_inputs,
                           bool is_final) {
  double& time = progress_.time;
  const double from = time;
  const double slack = slack_at(to, length);
  if (setup_.stop && from + length > *setup_.stop) length = to - from;  // By rounding alone.
  const std::vector<Setting> none;
  for (int stalls = 0; stalls < kMostStalls;) {
    const double event = progress_.events.next();
    const bool is_cut = description_.can_vary_step && event > time && event < to - slack;
    const double target = is_cut ? event : to;
    const StepOutcome outcome =
        instance_->step(time, time == from && !is_cut ? length : target - time, is_final);
    if (outcome.wants_to_end) return false;

    const double reached = std::min(target, std::max(time, outcome.returned_at.value_or(target)));
    stalls = reached > time + slack ? 0 : stalls + 1;
    const bool is_last = reached >= to - slack;
    time = is_last ? to : reached;
    const std::vector<Setting>& inputs = is_last ? last_inputs : none;
    const bool has_event = outcome.wants_event || event <= time + slack || !inputs.empty();
    if (setup_.event_mode && has_event && !handle_event(slack, inputs)) return false;
    if (is_last) return true;
  }
  throw Fault("it makes no progress at " + decimal(time) + " s: " + std::to_string(kMostStalls) +
              " steps in a row have returned early");
}

std::optional<Elements> Simulation::read(const Variable& variable) {
  if (!setup_.event_mode || !is_clocked(variable)) return instance_->get(variable);
  const Elements* sample = progress_.events.sample(variable);
  return sample == nullptr ? std::nullopt : std::optional(*sample);
}

void Simulation::terminate() {
  if (instance_ && (phase() == Phase::running || phase() == Phase::ended)) instance_->terminate();
}

Simulation::Snapshot Simulation::save() {
  return {progress_, phase() == Phase::running ? instance_->save() : nullptr};
}

// Few FMUs can save a state before they are initialized, so that one is made anew.
void Simulation::restore(const Snapshot& snapshot) {
  const Phase before = std::exchange(progress_.phase, Phase::failed);
  if (snapshot.progress.phase == Phase::running) instance_->restore(snapshot.state);
  if (snapshot.progress.phase == Phase::instantiated && before != Phase::instantiated) {
    instantiate();
  }
  progress_ = snapshot.progress;
}

void Simulation::write(std::string& bytes) {
  put(bytes, description_.token, setup_.event_mode, start_, progress_.time);
  progress_.events.write(bytes);
  bytes += instance_->serialize();
}

// Few FMUs can take a state before they are initialized.
void Simulation::read(std::string_view bytes, const std::vector<Setting>& inputs) {
  std::string token;
  bool event_mode = false;
  take(bytes, token, event_mode, start_);
  if (token != description_.token || event_mode != setup_.event_mode) {
    throw Fault("it is not the FMU that saved the state, or its event mode has changed");
  }
  initialize(start_, inputs);
  take(bytes, progress_.time);
  progress_.events.read(bytes, description_);
  instance_->deserialize(bytes);
  progress_.phase = Phase::running;
}

}  // namespace tactus::fmu
