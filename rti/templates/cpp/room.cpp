// A room that loses heat to the outside.
#include <tactus/tactus.hpp>

#include <iostream>

int main() try {
  auto federate = tactus::Federate::join();
  const auto outside = federate.param<double>("outside");
  const auto loss = federate.param<double>("loss");
  const auto capacity = federate.param<double>("capacity");
  const auto power = federate.input<double>("power", "W");
  const auto output = federate.output<double>("temperature", "degC");

  double time = 0;
  double temperature = outside;
  while (federate.advance_to_next_event()) {
    const double flow = power.value() - loss * (temperature - outside);
    temperature += (federate.now() - time) * flow / capacity;
    time = federate.now();
    output.publish(temperature);
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
