// Runs an FMU from one communication point to the next, and back. It knows no federation.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "events.hpp"
#include "instance.hpp"

namespace tactus::fmu {

// New values for one step. They differ only in event mode, where a discrete input is an event: at
// the step's start if it was due by then, and else at its end. All others hold over the step.
struct Inputs {
  std::vector<Setting> by_start;
  std::vector<Setting> by_end;
};

// Every function throws Fault if the FMU fails.
class Simulation {
 public:
  enum class Phase { instantiated, running, ended, failed };

  struct Progress {
    Phase phase = Phase::instantiated;
    double time = 0;
    Events events;
  };
  // It must not outlive the simulation, nor the restoring of an earlier one.
  struct Snapshot {
    Progress progress;
    Instance::State state;  // Only while running.
  };

  // `wanted` are the variables that will be read.
  Simulation(Library& library, const Description& description, Setup setup,
             std::vector<Setting> parameters, const std::vector<const Variable*>& wanted);

  Phase phase() const { return progress_.phase; }
  void initialize(double time, const std::vector<Setting>& inputs);
  // `length` is the step as it was written, which a difference of doubles is not. With `is_final`,
  // no snapshot that exists will be restored.
  void step(double to, double length, const Inputs& inputs, bool is_final);
  // Nothing for a clock or a clocked variable that has not ticked in the last step.
  std::optional<Elements> read(const Variable& variable);
  void terminate();

  Snapshot save();
  void restore(const Snapshot& snapshot);
  // For a checkpoint, of a simulation that is running, and into one that has not been initialized.
  // `inputs` are to initialize it with, before its state is replaced.
  void write(std::string& bytes);
  void read(std::string_view bytes, const std::vector<Setting>& inputs);

 private:
  void instantiate();
  bool is_event(const Variable& variable) const;
  bool handle_event(double slack, const std::vector<Setting>& inputs);
  bool integrate(double to, double length, const std::vector<Setting>& last_inputs, bool is_final);

  Library& library_;
  const Description& description_;
  Setup setup_;
  const std::vector<Setting> parameters_;
  std::unique_ptr<Instance> instance_;
  double start_ = 0;
  Progress progress_;
};

// Whether it has a value only in event mode.
inline bool is_clocked(const Variable& variable) {
  return variable.kind == Kind::clock || !variable.clocks.empty();
}

}  // namespace tactus::fmu
