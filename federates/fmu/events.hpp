// Takes an FMI 3 instance through event mode, and keeps the time of its clocks.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instance.hpp"

namespace tactus::fmu {

// A plain value, so that a copy is a saved state.
class Events {
 public:
  Events() = default;
  // `sampled` are the clocked variables whose values are wanted.
  Events(const Description& description, std::vector<const Variable*> sampled);

  // In initialization mode.
  void start_clocks(Instance& instance, double time);
  // The time of the next event that is known in advance, or infinity.
  double next() const;
  // From event mode back to step mode. What is due within `slack` counts as due. Returns false if
  // the FMU wants to end.
  bool handle(Instance& instance, double time, double slack, const std::vector<Setting>& inputs);

  // What a clock or a clocked variable has shown since `forget_samples`, if it has ticked. That of
  // a clock is the count of all its ticks.
  const Elements* sample(const Variable& variable) const;
  void forget_samples() { samples_.clear(); }

  // For a checkpoint, between two steps.
  void write(std::string& bytes) const;
  void read(std::string_view& bytes, const Description& description);

 private:
  struct Clock {
    const Variable* variable = nullptr;
    bool is_active = false;
    std::int64_t ticks = 0;
    // The next tick is at origin + periods * interval, so that rounding does not add up.
    std::optional<double> origin;
    std::int64_t periods = 0;
    double interval = 0;

    bool is_timed() const;
    bool is_periodic() const;
    double next() const;
  };

  void activate(Instance& instance, Clock& clock, double due_by);
  void exchange_clocked(Instance& instance);
  static void reschedule(EventMode& mode, Clock& clock, double time);
  bool is_active(const Variable& variable) const;

  std::map<Reference, Clock> clocks_;
  std::vector<const Variable*> sampled_;
  std::map<const Variable*, Elements> waiting_;  // Clocked inputs, until their clock ticks.
  std::map<Reference, Elements> samples_;
  std::optional<double> next_event_;
};

}  // namespace tactus::fmu
