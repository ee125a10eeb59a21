// A heater whose power is proportional to how far the room is below its target.
#include <tactus/tactus.hpp>

#include <algorithm>
#include <iostream>

int main() try {
  auto federate = tactus::Federate::join();
  const auto target = federate.param<double>("target");
  const auto gain = federate.param<double>("gain");
  const auto temperature = federate.input<double>("temperature", "degC");
  const auto power = federate.output<double>("power", "W");

  while (federate.advance_to_next_event()) {
    power.publish(std::max(0.0, gain * (target - temperature.value())));
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
