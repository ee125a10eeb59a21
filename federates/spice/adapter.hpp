// Puts a circuit under federation time: inputs drive its sources, and wanted names are published.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "netlist.hpp"
#include "ngspice.hpp"
#include "tactus/federate.hpp"

namespace tactus::spice {

class Adapter {
 public:
  explicit Adapter(Federate& federate) : federate_(federate) {}

  // Returns when the run is over, or has been told why this federate fails.
  void run();

 private:
  struct Probe {
    Output<double> output;
    std::size_t value;  // Its place in Ngspice::values().
  };

  void set_parameters(Netlist& netlist);
  Analysis plan(const Netlist& netlist, const std::vector<double>& times);
  void connect_sources(Netlist& netlist);
  void declare_outputs();
  std::optional<double> next_halt();
  bool advance();
  double circuit_time(std::int64_t ticks) const;

  Federate& federate_;
  std::optional<Ngspice> spice_;
  std::vector<Probe> probes_;

  // In ticks.
  std::int64_t step_ = 0;
  std::optional<std::int64_t> length_;  // How long it stays, if the netlist decides that.
  std::optional<std::int64_t> origin_;  // The time of the first call, which is the circuit's 0.
  std::int64_t reached_ = 0;

  bool declared_ = false;
  std::size_t applied_ = 0;  // How many of this call's events.
};

}  // namespace tactus::spice
