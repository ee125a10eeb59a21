// A radial line of equal sections, whose load is shared evenly by its nodes.
#include <cstdio>
#include <vector>

#include "tactus/federate.hpp"

int main() {
  try {
    auto federate = tactus::Federate::join();
    const auto nodes = federate.param<int>("nodes");
    const auto source = federate.param<double>("source");
    const auto resistance = federate.param<double>("resistance");
    if (nodes < 1) federate.reject_param("nodes", "must be at least 1");
    if (source <= 0) federate.reject_param("source", "must be above 0");
    const auto load = federate.input<double>("load", "W");
    const auto voltages = federate.output<std::vector<double>>("voltages", "V");
    const auto total = federate.attribute<double>("total", "W");

    std::vector<double> profile(nodes);
    while (federate.advance_to_next_event()) {
      const double current_per_node = load.value() / source / nodes;
      double voltage = source;
      for (int node = 0; node < nodes; ++node) {
        // A section carries the current of all the nodes beyond it.
        voltage -= resistance * current_per_node * (nodes - node);
        profile[node] = voltage;
      }
      voltages.publish(profile);
      total.set(load.value());
    }
  } catch (const tactus::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
