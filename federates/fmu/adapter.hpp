// The federate's loop: it steps a simulation, repeats a step to iterate, and rolls back.
#pragma once

#include <tactus/federate.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "ports.hpp"
#include "simulation.hpp"

namespace tactus::fmu {

// The double that is nearest to a time.
double seconds_of(const Member& member, Time time);

class Adapter {
 public:
  // Throws Fault if the FMU cannot do what the file asks.
  Adapter(Federate& federate, const Description& description, const Ports& ports,
          Simulation& simulation);

  // Returns when the run is over.
  void run();

 private:
  // The step that ends at the instant of the last call.
  struct Step {
    std::optional<std::int64_t> start;  // None for initialization.
    std::optional<std::int64_t> end;    // None before the first call.
    Inputs inputs;
    Simulation::Snapshot before;  // Only to iterate.
  };
  struct Saved {
    Step step;
    Simulation::Snapshot simulation;
  };

  bool advance();
  void call();
  double length_of(std::int64_t ticks);
  std::string save();
  void restore(const std::string& key);
  std::optional<std::string> write_checkpoint();
  void read_checkpoint(std::string_view bytes);
  void free_on_commit();
  void fail(const std::string& cause);

  Federate& federate_;
  const Ports& ports_;
  Simulation& simulation_;
  std::optional<std::int64_t> own_step_;    // The FMU's, if the file gives none.
  std::optional<std::int64_t> last_stop_;   // `until`, if a shorter step may end there.
  std::pair<std::int64_t, double> length_;  // The last in ticks and in seconds.
  Step step_;

  // The SDK holds only the keys, so an FMU need not be able to serialize its state.
  std::map<std::uint64_t, Saved> saved_;
  std::uint64_t last_key_ = 0;
  bool has_just_saved_ = false;
  std::optional<std::size_t> state_bytes_;
};

}  // namespace tactus::fmu
