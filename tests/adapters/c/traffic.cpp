// traffic.c in C++, for the results that it must give.
#include <array>
#include <iostream>

#include "tactus/tactus.hpp"

namespace {

using tactus::Type;
using tactus::Value;
using Parts = std::array<double, 2>;

double weigh(tactus::ValueView value) {
  if (value.type() == Type::null) return 0.5;
  if (value.type() == Type::text) return static_cast<double>(value.data().size());
  if (value.type() == Type::bytes) return value.as<Parts>()[0] - 2 * value.as<Parts>()[1];
  if (value.type() == Type::complex) {
    return value.as<std::complex<double>>().real() - 2 * value.as<std::complex<double>>().imag();
  }
  if (value.type() != Type::vector && value.type() != Type::json) return value.as<double>();
  const auto numbers = value.as<std::vector<double>>();
  return numbers[0] - 2 * numbers[1];
}

Value make(std::uint64_t type, Parts parts) {
  return std::array{Value(),
                    Value::of(parts[0] > 0.5),
                    Value::of(static_cast<std::int64_t>(parts[0] * 100)),
                    Value::of(parts[1]),
                    Value(Type::text, "a text of some length, with an é"),
                    Value::of(parts),
                    Value::of(std::vector{parts[0], parts[1]}),
                    Value(Type::json, "[1,2]"),
                    Value::of(std::complex(parts[0], parts[1]))}[type];
}

void run() {
  auto federate = tactus::Federate::join();
  const auto in = federate.input<Value>("in");
  const auto out = federate.output<Value>("out");
  const auto attribute = federate.attribute<double>("sum");
  const auto mean = federate.param<double>("mean");
  const auto last = federate.param("calls", 150);
  const auto pause = federate.to_ticks(federate.param<tactus::Time>("pause"));
  tactus::Random& random = federate.random();
  double sum = 0;
  int calls = 0;

  while (federate.advance_to_next_event(tactus::Time::from_ticks(federate.tag().ticks + pause))) {
    const auto& events = federate.events();
    for (const tactus::Event& event : events) {
      sum += weigh(event.value) + event.time + event.priority + event.tag.microstep;
    }
    if (in.updated()) sum += weigh(in.value());
    attribute.set(sum);

    const Parts parts{random.uniform(), sum / 1000};
    const Value value = make(random.below(9), parts);
    const double delay = 0.01 + random.exponential(mean);
    const auto priority = static_cast<std::int32_t>(random() % 5) - 2;
    if (events.empty()) {
      out.publish(value);
    } else {
      out.publish_to(events[0].sender.name(), value, delay, priority);
    }

    federate.on_commit([line = federate.name() + '[' + std::to_string(federate.index()) + "] " +
                               federate.format_time(federate.now()) + ' ' +
                               std::to_string(events.size())] { std::cout << line << '\n'; });
    if (++calls == last) federate.resign();
  }
}

}  // namespace

int main() {
  try {
    run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
