// Entity models, each using one part of the SDK.
#include <algorithm>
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

struct Birth {
  std::int64_t depth;
};
struct Report {
  std::int64_t size;
};

// A node of a full binary tree. It creates its children, pings each, and tells its parent the size
// of its subtree once it knows it.
struct Node {
  static constexpr double kLeastDelay = 0.125;
  std::int64_t height;
  std::int64_t depth = -1, size = 1;
  int starts = 0, pings = 0, reports = 0;
  std::uint64_t parent = 0;

  static double delay(Context& context) { return kLeastDelay + context.random().exponential(1); }

  void start(Context&) { ++starts; }
  void on(const Birth& birth, Context& context) {
    depth = birth.depth;
    parent = context.sender().number;
    if (depth == height) return report(context);
    for (int child = 0; child < 2; ++child) {
      const std::uint64_t number = context.create<Node>(Birth{depth + 1}, delay(context));
      // It may overtake the birth, and is then what brings the child to life.
      context.send<Node>(number, Ping{}, delay(context));
    }
  }
  void on(const Ping&, Context&) { ++pings; }
  void on(const Report& child, Context& context) {
    size += child.size;
    if (++reports == 2) report(context);
  }
  void report(Context& context) const {
    if (depth > 0) context.send<Node>(parent, Report{size}, delay(context));
  }
};

struct Planter {
  static void start(Context& context) { context.create<Node>(Birth{0}, 1); }
};

void tree(Model& model) {
  const auto height = model.param<std::int64_t>("height", 7);
  const bool barren = model.param("barren", false);
  model.entities<Planter>("planter", 1);
  auto nodes = model.entities<Node>("node", 0, [&](std::uint64_t) {
    if (barren) throw std::runtime_error("nothing grows here");
    return Node{height};
  });
  nodes.on<Birth>("birth").on<Ping>("ping").on<Report>("report");
  nodes.attribute("depth", &Node::depth).attribute("size", &Node::size);
  nodes.attribute("starts", &Node::starts).attribute("pings", &Node::pings);
  if (model.param("creatable", true)) nodes.creatable();
  model.run();
}

struct Chore {};

// One of a ring of three that pass pings on about once a second, and do a chore of their own fifty
// times as often. Only a promise lets one do its chores without asking.
struct Relay {
  enum class Kind { presampled, opaque, conditional, appointment };
  static constexpr std::uint64_t kCount = 3;
  static constexpr std::int64_t kSecond = 1'000'000'000;

  Kind kind;
  bool promises;
  double lies_from;  // From this time on, it promises twice as much as it keeps.
  std::int64_t service = 0, free_at = 0;
  int pings = 0;

  static std::uint64_t next(const Context& context) { return (context.number() + 1) % kCount; }
  std::int64_t claim(const Context& context, std::int64_t ticks) const {
    return context.now() >= lies_from ? 2 * ticks : ticks;
  }

  void start(Context& context) {
    on(Chore{}, context);
    if (kind == Kind::presampled) {
      presample(context);
      serve(context);
    } else if (kind != Kind::conditional || context.number() == 0) {
      wait_a_second(context);
    } else {
      rest(context);
    }
  }
  static void on(const Chore&, Context& context) {
    context.schedule(Chore{}, context.random().exponential(0.02));
  }
  void on(const Ping&, Context& context) {
    ++pings;
    if (kind == Kind::presampled) serve(context);
    if (kind == Kind::conditional) wait_a_second(context);
  }
  void on(const Alarm&, Context& context) const {
    context.send<Relay>(next(context), Ping{}, 0);
    if (kind == Kind::conditional) return rest(context);
    wait_a_second(context);
  }

  // First come, first served, so no job leaves before the one that came before it.
  void serve(Context& context) {
    const std::int64_t now = context.tag().ticks;
    free_at = std::max(free_at, now) + service;
    context.send<Relay>(next(context), Ping{}, Time::from_ticks(free_at - now));
    presample(context);
  }
  void presample(Context& context) {
    service = context.to_ticks(0.5 + context.random().uniform());
    if (promises) context.set_lookahead(Time::from_ticks(claim(context, service)));
  }
  void wait_a_second(Context& context) const {
    context.schedule(Alarm{}, 1);
    if (!promises) return;
    const Time time = Time::from_ticks(context.tag().ticks + claim(context, kSecond));
    if (kind == Kind::appointment) return context.appoint<Relay>(next(context), time);
    context.promise(time, kind == Kind::opaque ? Promise::unconditional : Promise::conditional);
  }
  void rest(Context& context) const {
    if (promises) context.promise(1e6, Promise::conditional);
  }
};

void relays(Model& model) {
  const std::map<std::string, Relay::Kind> kinds{{"presampled", Relay::Kind::presampled},
                                                 {"opaque", Relay::Kind::opaque},
                                                 {"conditional", Relay::Kind::conditional},
                                                 {"appointment", Relay::Kind::appointment}};
  const Relay relay{kinds.at(model.param<std::string>("kind")), model.param("promises", true),
                    model.param("lies_from", 1e6)};
  model.entities<Relay>("relay", Relay::kCount, [&](std::uint64_t) { return relay; })
      .on<Ping>("ping")
      .on<Alarm>("alarm")
      .on<Chore>("chore")
      .attribute("pings", &Relay::pings);
  model.run();
}

// Fires a uniformized link whose greatest rate is 4 at a constant rate.
struct Emitter {
  double rate;
  UniformizedLink<Emitter, Alarm> link;
  int pings = 0;

  void start(Context& context) { link.start(context); }
  void on(const Alarm&, Context& context) { link.fire(context, rate, Ping{}); }
  void on(const Ping&, Context&) { ++pings; }
};

void emitters(Model& model) {
  const auto rate = model.param<double>("rate");
  model
      .entities<Emitter>("emitter", 2,
                         [&](std::uint64_t number) { return Emitter{rate, {1 - number, 4}}; })
      .on<Ping>("ping")
      .on<Alarm>("alarm")
      .attribute("pings", &Emitter::pings);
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
                                  {"station", station},
                                  {"tree", tree},
                                  {"relays", relays},
                                  {"emitters", emitters}});
}
