// Entity models, each using one part of the SDK.
#include <memory>
#include <stdexcept>

#include "modes.hpp"

namespace tactus::test {
namespace {

struct Ping {};
struct Alarm {};

// Sets alarms for 1, 2 and 3 s. The first cancels the second.
struct Sleeper {
  Timer first, second;
  std::vector<double> rang, cancelled;

  void start(Context& context) {
    first = context.schedule(Alarm{}, 1);
    second = context.schedule(Alarm{}, 2);
    context.schedule(Alarm{}, 3);
  }
  void on(const Alarm&, Context& context) {
    rang.push_back(context.now());
    for (const Timer& timer : {second, second, first, Timer{}}) {
      if (context.now() == 1) cancelled.push_back(context.cancel(timer) ? 1 : 0);
    }
  }
};

void timers(Model& model) {
  model.entities<Sleeper>("sleeper", 1)
      .on<Alarm>("alarm")
      .attribute("rang", &Sleeper::rang)
      .attribute("cancelled", &Sleeper::cancelled);
  model.run();
}

// Barks unless a ping comes within a second, so most of its timers are cancelled. Times lie on a
// coarse grid, for ties.
template <class Extra>
struct Watchdog {
  static constexpr std::uint64_t kCount = 12;
  Timer timer;
  int barks = 0;
  Extra extra{};

  void start(Context& context) { on(Ping{}, context); }
  void on(const Ping&, Context& context) {
    context.cancel(timer);
    timer = context.schedule(Alarm{}, 1);
    const std::uint64_t receiver = context.random().below(kCount);
    context.send<Watchdog>(receiver, Ping{}, 0.25 * static_cast<double>(context.random().below(8)));
  }
  void on(const Alarm&, Context&) { ++barks; }
};

template <class Extra>
void watchdogs(Model& model) {
  using Dog = Watchdog<Extra>;
  model.entities<Dog>("dog", Dog::kCount)
      .template on<Ping>("ping")
      .template on<Alarm>("alarm")
      .attribute("barks", &Dog::barks);
  model.run();
}

// At 1 s, number 0 sends to `receiver` with no delay.
struct Cell {
  std::uint32_t process;
  std::uint64_t receiver;
  int pings = 0;

  void start(Context& context) const {
    if (context.number() == 0) context.schedule(Alarm{}, 1);
  }
  void on(const Alarm&, Context& context) const { context.send<Cell>(receiver, Ping{}, 0); }
  void on(const Ping&, Context&) { ++pings; }
};

void cells(Model& model) {
  const auto receiver = model.param<std::uint64_t>("receiver", 0);
  const auto homes = model.param<std::vector<double>>("homes", {});
  const auto groups = model.param<std::vector<double>>("groups", {});
  const auto count = model.param<std::vector<double>>("counts", {6, 6, 6}).at(model.index());
  auto plan = model.entities<Cell>("cell", static_cast<std::uint64_t>(count),
                                   [&](std::uint64_t) { return Cell{model.index(), receiver}; });
  plan.on<Ping>("ping").on<Alarm>("alarm");
  plan.attribute("process", &Cell::process).attribute("pings", &Cell::pings);
  if (!homes.empty())
    plan.place([&](std::uint64_t number, std::uint32_t) { return homes[number]; });
  if (!groups.empty()) plan.group([&](std::uint64_t number) { return groups[number]; });
  model.run();
}

// Answers an order to all subscribers, and a question to whoever asked.
struct Sensor {
  Topic<double> reading;

  void obey(const double& value, Context& context) {
    context.publish(reading, value + static_cast<double>(context.number()));
  }
  void reply(const double& value, Context& context) {
    context.publish_to(reading, context.sender().name(), -value, 2);
  }
};

void sensors(Model& model) {
  const auto reading = model.output<double>("reading");
  model.entities<Sensor>("sensor", 3, [&](std::uint64_t) { return Sensor{reading}; })
      .on<double>("order", &Sensor::obey)
      .on<double>("question", &Sensor::reply);
  model.run();
}

// Each throws at 10 s less its number, so that the last is the first.
struct Fuse {
  bool standard;

  void start(Context& context) const {
    context.schedule(Alarm{}, 10 - static_cast<double>(context.number()));
  }
  void on(const Alarm&, Context&) const {
    if (standard) throw std::runtime_error("it has blown");
    throw 42;
  }
};

void fuses(Model& model) {
  const bool standard = model.param("standard", true);
  model.entities<Fuse>("fuse", 4, [&](std::uint64_t) { return Fuse{standard}; }).on<Alarm>("alarm");
  model.run();
}

// An exponential server. With `source`, it always has work, and so sends a Poisson stream.
struct Station {
  Topic<Ping> out;
  double mean;
  bool source;
  int jobs = 0;

  void start(Context& context) {
    if (source) on(Ping{}, context);
  }
  void on(const Ping&, Context& context) {
    if (++jobs == 1) serve(context);
  }
  void on(const Alarm&, Context& context) {
    context.publish(out, {});
    if (source || --jobs > 0) serve(context);
  }
  void serve(Context& context) const {
    context.schedule(Alarm{}, context.random().exponential(mean));
  }
};

void station(Model& model) {
  const Station station{model.output<Ping>("out"), 1 / model.param<double>("rate"),
                        model.param("source", false)};
  model.entities<Station>("station", 1, [&](std::uint64_t) { return station; })
      .on<Ping>("in")
      .on<Alarm>("served")
      .attribute("jobs", &Station::jobs);
  model.run();
}

}  // namespace
}  // namespace tactus::test

int main() {
  using namespace tactus::test;
  return run_mode<tactus::Model>({{"timers", timers},
                                  {"watchdogs", watchdogs<int>},
                                  {"uncopyable_watchdogs", watchdogs<std::unique_ptr<int>>},
                                  {"cells", cells},
                                  {"sensors", sensors},
                                  {"fuses", fuses},
                                  {"station", station}});
}
