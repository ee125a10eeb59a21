// A pump whose flow is proportional to how far the level is below its target.
#include <algorithm>
#include <cstdio>

#include "tactus/federate.hpp"

int main() {
  try {
    auto federate = tactus::Federate::join();
    const auto target = federate.param<double>("target");
    const auto gain = federate.param<double>("gain");
    const auto max_flow = federate.param<double>("max_flow");
    if (max_flow < 0) federate.reject_param("max_flow", "must not be negative");
    const auto level = federate.input<double>("level", "m");
    const auto flow = federate.output<double>("flow", "m^3/s");

    while (federate.advance_to_next_event()) {
      flow.publish(std::clamp(gain * (target - level.value()), 0.0, max_flow));
    }
  } catch (const tactus::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
