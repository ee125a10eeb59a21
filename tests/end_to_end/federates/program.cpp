// Programs that own their loop, each using one part of the SDK.
#include <cstring>
#include <random>

#include "modes.hpp"

namespace tactus::test {
namespace {

using namespace std::chrono_literals;

struct Padded {
  char letter;
  double weight;
  std::int16_t count;
};

void print_call(const Federate& federate, std::ostream& out = std::cout) {
  out << federate.now() << '/' << federate.tag().microstep;
  for (const Event& event : federate.events()) {
    out << ' ' << event.sender.name() << '@' << event.time << '=' << event.value.as<double>();
  }
  out << '\n';
}

void send_values(Federate& federate) {
  federate.output<bool>("truth").publish(true);
  federate.output<std::int64_t>("whole").publish(-9007199254740993);
  federate.output<float>("number").publish(0.25F);
  federate.output<std::vector<double>>("vector").publish({1.5, -2});
  federate.output<std::string>("text").publish("grüß");
  federate.output<Bytes>("bytes").publish({std::byte{0}, std::byte{255}});
  Padded padded;
  std::memset(&padded, federate.param<int>("padding", 0), sizeof padded);
  padded.letter = 'p';
  padded.weight = 2.5;
  padded.count = 7;
  federate.output<Padded>("struct").publish(padded);
}

void read_values(Federate& federate) {
  const auto truth = federate.input<bool>("truth");
  const auto whole = federate.input<std::int64_t>("whole");
  const auto number = federate.input<double>("number");
  const auto vector = federate.input<std::vector<double>>("vector");
  const auto text = federate.input<std::string>("text");
  const auto bytes = federate.input<Bytes>("bytes");
  const auto padded = federate.input<Padded>("struct");
  while (federate.advance_to_next_event()) {
    std::cout << truth.value() << ' ' << whole.value() << ' ' << number.value() << " [";
    for (const double element : vector.value()) std::cout << element << ';';
    std::cout << "] " << text.value() << " [";
    for (const std::byte each : bytes.value()) std::cout << std::to_integer<int>(each) << ';';
    std::cout << ']';
    if (padded.has_value()) {
      const Padded value = padded.value();
      std::cout << ' ' << value.letter << ' ' << value.weight << ' ' << value.count;
    }
    std::cout << '\n';
  }
}

void advances(Federate& federate) {
  const auto input = federate.input<double>("x");
  const auto show = [&](bool running) {
    std::cout << running << ' ' << input.updated() << ' ' << input.value() << ' ';
    print_call(federate);
  };
  show(federate.advance_to(0.5));
  show(federate.advance_by(2500ms));
  show(federate.advance_by(0));
  show(federate.advance_to_next_event(3.5));
  show(federate.advance_to_next_event(100));
  show(federate.advance_to_next_event());
  show(federate.advance_to_next_event());
}

void parameters(Federate& federate) {
  const auto gain = federate.param<double>("gain");
  if (gain < 0) federate.reject_param("gain", "must not be negative");
  std::cout << gain << ' ' << +federate.param<std::uint8_t>("lanes", 2) << ' '
            << federate.param<std::string>("label", "none") << ' '
            << federate.format_time(federate.param<Time>("period", 1)) << ' '
            << federate.param<std::vector<double>>("weights", {}).size() << '\n';
}

void units(Federate& federate) {
  federate.output<double>("power", federate.param<std::string>("out", "")).publish(1, 1);
  federate.input<double>("power", federate.param<std::string>("in", ""));
  while (federate.advance_to_next_event()) print_call(federate);
}

// Doubles a total each second and adds its inputs, so that a missed or repeated call shows.
void optimist(Federate& federate) {
  const auto input = federate.input<double>("x");
  const auto output = federate.output<double>("total");
  const auto draw = federate.attribute<double>("draw");
  const bool gives_up = federate.param("gives_up", false);
  double total = 0;
  federate.enable_rollback([&] { return std::to_string(total); },
                           [&](const std::string& saved) { total = std::stod(saved); });
  while (federate.advance_by(1s)) {
    total = 2 * total + 1 + input.value();
    output.publish(total);
    draw.set(federate.random().uniform());
    if (federate.now() < 4) continue;
    reach("ahead");
    if (gives_up) return;
    federate.resign();
  }
}

// Passes tokens on, with sleeps that differ in each run and must change nothing.
void jitter(Federate& federate) {
  federate.input<double>("in");
  const auto output = federate.output<double>("out");
  std::random_device chance;
  output.publish(federate.index(), 1);
  while (federate.advance_to_next_event(std::floor(federate.now()) + 1)) {
    std::this_thread::sleep_for(std::chrono::microseconds(chance() % 500));
    print_call(federate);
    if (federate.events().empty()) continue;
    output.publish(federate.events().front().value.as<double>() + 1,
                   0.5 * static_cast<double>(federate.random().below(3)));
  }
}

void count_to_five(Federate& federate, bool serves) {
  const auto input = federate.input<int>("in");
  const auto output = federate.output<int>("out");
  if (serves) output.publish(1, 1);
  while (federate.advance_to_next_event()) {
    if (input.value() < 5) output.publish(input.value() + 1, 1);
  }
}

void pair(Federate& federate) {
  JoinOptions options;
  options.federate = federate.param<std::string>("partner");
  Federate partner = Federate::join(options);
  std::thread thread([&] { count_to_five(partner, false); });
  count_to_five(federate, true);
  thread.join();
}

void burst(Federate& federate) {
  const auto output = federate.output<int>("x");
  const int count = federate.param<int>("count");
  federate.advance_to(1);
  for (int number = 0; number < count; ++number) output.publish(number, 1 + number / 1000);
  federate.resign();
  reach("sent");
}

void busy_reader(Federate& federate) {
  federate.input<int>("x");
  const auto in_order = federate.attribute<int>("in_order");
  federate.advance_to(0);
  await_file("sent.reached");
  for (int count = 0; federate.advance_to_next_event(); in_order.set(count)) {
    for (const Event& event : federate.events()) count += event.value.as<int>() == count ? 1 : 0;
  }
}

void bulk(Federate& federate) {
  const auto output = federate.output<Bytes>("x");
  const Bytes block(federate.param<int>("bytes", 13'000));
  reach("sender");
  while (federate.advance_to_next_event()) output.publish(block);
}

// Never reads its input, and waits for the test at each multiple of `pause`.
void deaf(Federate& federate) {
  federate.input<Bytes>("x");
  const int pause = federate.param<int>("pause");
  while (federate.advance_to_next_event()) {
    const int now = static_cast<int>(federate.now());
    if (now > 0 && now % pause == 0) hold(std::to_string(now));
  }
}

// Halves its input, plus 1, in each round. Its times run ahead, so only the SDK keeps them pending.
void halve(Federate& federate) {
  const auto input = federate.input<double>("x");
  const auto output = federate.output<double>("y");
  output.publish(0);
  for (int time = 10; federate.advance_to(time); ++time) {
    std::cout << federate.now() << '#' << federate.iteration() << ' ';
    output.publish(1 + input.value() / 2);
  }
}

void phasor(Federate& federate) {
  const auto input = federate.input<std::complex<double>>("z");
  const auto output = federate.output<std::complex<double>>("turned");
  std::cout << federate.now() << ' ' << input.value() << '\n';
  while (federate.advance_to_next_event()) output.publish(input.value() * std::complex(0.0, 1.0));
}

// Makes all kinds of promise during start-up, and sends with the default delay at `at`.
void promiser(Federate& federate) {
  const auto output = federate.output<double>("x");
  federate.set_lookahead(3s);
  federate.promise(4s);
  federate.promise(5s, Promise::conditional);
  federate.appoint("sink", 6s);
  federate.advance_to(federate.param<Time>("at"));
  output.publish(federate.lookahead());
}

}  // namespace
}  // namespace tactus::test

int main() {
  using namespace tactus::test;
  return run_mode<tactus::Federate>({{"send_values", send_values},
                                     {"read_values", read_values},
                                     {"advances", advances},
                                     {"parameters", parameters},
                                     {"units", units},
                                     {"optimist", optimist},
                                     {"jitter", jitter},
                                     {"pair", pair},
                                     {"burst", burst},
                                     {"busy_reader", busy_reader},
                                     {"bulk", bulk},
                                     {"deaf", deaf},
                                     {"halve", halve},
                                     {"phasor", phasor},
                                     {"promiser", promiser}});
}
