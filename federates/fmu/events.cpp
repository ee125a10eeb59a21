#include "events.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fault.hpp"
#include "fields.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

using News = EventMode::News;

constexpr int kMostUpdates = 10'000;

double checked_period(const Variable& clock, std::optional<double> seconds) {
  if (seconds > 0) return *seconds;
  throw Fault("its periodic clock " + in_quotes(clock.name) + " has no interval above 0");
}

}  // namespace

bool Events::Clock::is_timed() const {
  return variable->causality == Causality::input && variable->cadence != Cadence::triggered;
}

bool Events::Clock::is_periodic() const {
  return variable->cadence != Cadence::changing && variable->cadence != Cadence::countdown;
}

double Events::Clock::next() const {
  return origin ? *origin + static_cast<double>(periods) * interval : HUGE_VAL;
}

Events::Events(const Description& description, std::vector<const Variable*> sampled)
    : sampled_(std::move(sampled)) {
  for (const Variable& variable : description.variables) {
    if (variable.kind == Kind::clock && !variable.is_alias &&
        variable.causality != Causality::local) {
      clocks_[variable.reference].variable = &variable;
    }
  }
}

void Events::start_clocks(Instance& instance, double time) {
  EventMode& mode = *instance.event_mode();
  for (auto& [reference, clock] : clocks_) {
    if (!clock.is_timed()) continue;
    const Variable& variable = *clock.variable;
    const auto asked =
        variable.cadence == Cadence::constant ? EventMode::Interval{} : mode.interval(variable);
    const bool is_known = asked.news != News::unknown;
    if (clock.is_periodic()) {
      clock.interval = checked_period(variable, is_known ? asked.seconds : variable.interval);
      clock.origin = time + (is_known ? mode.shift(variable) : variable.shift);
    } else if (is_known) {
      clock.interval = asked.seconds;
      clock.origin = time + asked.seconds;
    }
  }
}

double Events::next() const {
  double least = next_event_.value_or(HUGE_VAL);
  for (const auto& [reference, clock] : clocks_) least = std::min(least, clock.next());
  return least;
}

bool Events::handle(Instance& instance, double time, double slack,
                    const std::vector<Setting>& inputs) {
  for (const auto& [variable, elements] : inputs) {
    if (variable->kind == Kind::clock) {
      clocks_.at(variable->reference).is_active |= elements.wholes.front() != 0;
    } else if (variable->clocks.empty()) {
      instance.set(*variable, elements);
    } else {
      waiting_[variable] = elements;
    }
  }
  EventMode& mode = *instance.event_mode();
  for (int updates = 0; updates < kMostUpdates; ++updates) {
    for (auto& [reference, clock] : clocks_) activate(instance, clock, time + slack);
    exchange_clocked(instance);
    for (auto& [reference, clock] : clocks_) {
      if (clock.is_timed()) reschedule(mode, clock, time);
      if (std::exchange(clock.is_active, false)) samples_[reference].wholes = {++clock.ticks};
    }
    const EventMode::Update update = mode.update();
    if (update.wants_to_end) return false;
    next_event_ = update.next_event > time + slack ? update.next_event : std::nullopt;
    if (update.again || next() <= time + slack) continue;
    mode.enter_step_mode();
    return true;
  }
  throw Fault("its event at " + decimal(time) + " s has not settled after " +
              std::to_string(kMostUpdates) + " updates");
}

void Events::activate(Instance& instance, Clock& clock, double due_by) {
  if (clock.next() <= due_by) {
    clock.is_active = true;
    if (clock.is_periodic()) {
      ++clock.periods;
    } else {
      clock.origin.reset();
    }
  }
  if (clock.is_active) instance.set(*clock.variable, {{}, {1}, {}});
}

// An output clock may follow from an input, and a clocked output from either.
void Events::exchange_clocked(Instance& instance) {
  const auto set_waiting = [&] {
    for (auto each = waiting_.begin(); each != waiting_.end();) {
      const bool is_due = is_active(*each->first);
      if (is_due) instance.set(*each->first, each->second);
      each = is_due ? waiting_.erase(each) : std::next(each);
    }
  };
  set_waiting();
  for (auto& [reference, clock] : clocks_) {
    if (clock.variable->causality != Causality::output) continue;
    clock.is_active = instance.get(*clock.variable).wholes.front() != 0;
  }
  set_waiting();
  for (const Variable* variable : sampled_) {
    if (is_active(*variable)) samples_[variable->reference] = instance.get(*variable);
  }
}

// A countdown may be set in any event, and other intervals change only with a tick.
void Events::reschedule(EventMode& mode, Clock& clock, double time) {
  const Cadence cadence = clock.variable->cadence;
  const bool may_change = cadence == Cadence::tunable || cadence == Cadence::changing;
  if (cadence != Cadence::countdown && !(may_change && clock.is_active)) return;
  const auto [news, seconds] = mode.interval(*clock.variable);
  if (cadence == Cadence::tunable) {
    if (news != News::changed) return;
    clock.interval = checked_period(*clock.variable, seconds);
  } else if (news == News::changed) {
    clock.interval = seconds;
  } else if (news == News::unknown) {
    return clock.origin.reset();
  } else if (cadence == Cadence::countdown) {
    return;
  }
  clock.origin = time;
  clock.periods = 1;
}

bool Events::is_active(const Variable& variable) const {
  return std::any_of(variable.clocks.begin(), variable.clocks.end(), [&](Reference reference) {
    const auto clock = clocks_.find(reference);
    return clock != clocks_.end() && clock->second.is_active;
  });
}

const Elements* Events::sample(const Variable& variable) const {
  const auto found = samples_.find(variable.reference);
  return found == samples_.end() ? nullptr : &found->second;
}

void Events::write(std::string& bytes) const {
  put(bytes, next_event_);
  for (const auto& [reference, clock] : clocks_) {
    put(bytes, clock.is_active, clock.ticks, clock.origin, clock.periods, clock.interval);
  }
  put(bytes, std::uint64_t{waiting_.size()});
  for (const auto& [variable, elements] : waiting_) {
    put(bytes, variable->name, elements.reals, elements.wholes, elements.texts);
  }
}

void Events::read(std::string_view& bytes, const Description& description) {
  take(bytes, next_event_);
  for (auto& [reference, clock] : clocks_) {
    take(bytes, clock.is_active, clock.ticks, clock.origin, clock.periods, clock.interval);
  }
  waiting_.clear();
  std::uint64_t left = 0;
  for (take(bytes, left); left > 0; --left) {
    std::string name;
    Elements elements;
    take(bytes, name, elements.reals, elements.wholes, elements.texts);
    const Variable* variable = description.find(name);
    if (variable == nullptr) throw Fault("it no longer has the input " + in_quotes(name));
    waiting_[variable] = std::move(elements);
  }
}

}  // namespace tactus::fmu
