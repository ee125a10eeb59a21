// Puts SUMO under federation time: inputs drive it, and wanted names are published.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "names.hpp"
#include "simulator.hpp"
#include "tactus/federate.hpp"

namespace tactus::sumo {

class Adapter {
 public:
  explicit Adapter(Federate& federate) : federate_(federate) {}

  // Returns when the run is over, or has been told why this federate fails.
  void run();

 private:
  struct Probe {
    Address address;
    Output<Value> output;
    Attribute<Value> attribute;
    std::int64_t sum = 0;
    bool is_known = false;
  };
  struct Control {
    Address address;
    std::optional<Value> waiting;  // For its vehicle to be on the road.
  };

  void choose_step();
  void declare_outputs();
  void declare_inputs();
  bool advance();
  void catch_up();
  void command(const std::string& input, const Value& value);
  void publish();
  bool is_done() const;

  Federate& federate_;
  std::optional<Simulator> sumo_;
  std::vector<Probe> probes_;
  std::map<std::string, Control, std::less<>> controls_;
  bool adds_vehicles_ = false;

  // In ticks.
  std::int64_t sumo_step_ = 0;
  std::optional<std::int64_t> reached_;  // From the first call on, which is SUMO's `begin`.
};

}  // namespace tactus::sumo
