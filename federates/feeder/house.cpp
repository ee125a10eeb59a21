// A house whose load grows through the evening, and which draws less as its voltage sags.
#include <cstdio>
#include <vector>

#include "tactus/federate.hpp"

int main() {
  try {
    auto federate = tactus::Federate::join();
    const auto base = federate.param<double>("base");
    const auto growth = federate.param<double>("growth");
    const auto nominal = federate.param<double>("nominal");
    const auto voltages = federate.input<std::vector<double>>("voltages", "V");
    const auto load = federate.output<double>("load", "kW");

    const double size = 1 + federate.index() % 5 / 4.0;
    while (federate.advance_to_next_event()) {
      // The houses are spread evenly over the feeder's nodes.
      const std::vector<double> nodes = voltages.value();
      const double voltage =
          nodes.empty() ? nominal : nodes[federate.index() * nodes.size() / federate.count()];
      const double demand = size * (base + growth * federate.now() / 3600);
      load.publish(demand * (voltage / nominal) * (voltage / nominal));
    }
  } catch (const tactus::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
