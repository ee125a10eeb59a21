// Random expressions over random histories, against tables that are filled in tick by tick.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <random>

#include "tests/unit/termination/longhand_sum.hpp"
#include "tests/unit/termination/watch.hpp"

namespace tactus::protocols {
namespace {

constexpr int kTicks = 30;
constexpr int kServers = 3;

using Maybe = std::optional<double>;
constexpr std::nullopt_t kNone = std::nullopt;

// An expression, and its value at every tick for every server.
struct Formula {
  std::string text;
  bool whole = true;  // Whether its values are whole numbers, whose averages have one rounding.
  std::array<std::array<Maybe, kServers>, kTicks> values{};
};

template <typename Rule>
Formula tabulate(std::string text, bool whole, Rule rule) {
  Formula term{std::move(text), whole};
  for (int tick = 0; tick < kTicks; ++tick) {
    for (int server = 0; server < kServers; ++server) {
      term.values[tick][server] = rule(tick, server);
    }
  }
  return term;
}

Maybe operate(const std::string& op, Maybe a, Maybe b) {
  if (op == "and" && (a == 0.0 || b == 0.0)) return 0;
  if (op == "or" && (a.value_or(0) != 0 || b.value_or(0) != 0)) return 1;
  if (!a || !b) return kNone;
  if (op == "+") return *a + *b;
  if (op == "-") return *a - *b;
  if (op == "*") return *a * *b;
  if (op == "<") return *a < *b;
  if (op == ">=") return *a >= *b;
  if (op == "==") return *a == *b;
  return op == "and";
}

Maybe reduce(const std::string& name, const Numbers& known) {
  const auto trues = std::ranges::count_if(known, [](double x) { return x != 0; });
  if (name == "sum") return longhand_sum(known);
  if (name == "count") return trues;
  if (name == "any") return trues > 0;
  if (known.empty()) return kNone;
  if (name == "all") return trues == std::ssize(known);
  if (name == "mean") return longhand_sum(known) / static_cast<double>(known.size());
  return name == "min" ? std::ranges::min(known) : std::ranges::max(known);
}

class World {
 public:
  explicit World(unsigned seed) : random_(seed) {
    for (auto& settings : history) {
      for (int left = below(3) == 0 ? 1 + below(5) : 0; left > 0; --left) {
        const std::string attribute = one_of({"server.x", "server.x", "server.v", "tank.x"});
        AttributeValue value = below(5) - 1.0;
        if (attribute == "server.v") value = Numbers{below(5) - 1.0, below(5) - 1.0};
        if (below(8) == 0) value = {};
        const int instance = attribute == "tank.x" ? 0 : below(kServers);
        settings.push_back({attribute, value, static_cast<std::uint64_t>(instance)});
      }
    }
  }

  Formula term(int depth, bool per_server) {
    switch (depth == 0 ? 0 : below(7)) {
      case 0:
        return leaf(per_server);
      case 1:
      case 2:
        return binary(depth - 1, per_server);
      case 3:
      case 4:
        return aggregate(depth - 1);
      case 5:
        return over_time(term(depth - 1, per_server));
      default:
        return ago(term(depth - 1, per_server));
    }
  }

  int below(int limit) { return static_cast<int>(random_() % limit); }

  std::array<std::vector<Setting>, kTicks> history;

 private:
  std::string one_of(const std::vector<std::string>& choices) {
    return choices[random_() % choices.size()];
  }

  Maybe look_up(const std::string& attribute, int tick, int instance, int element = 0) const {
    AttributeValue last;
    for (int earlier = 0; earlier <= tick; ++earlier) {
      for (const Setting& setting : history[earlier]) {
        if (setting.attribute == attribute && std::cmp_equal(setting.instance, instance)) {
          last = setting.value;
        }
      }
    }
    if (const auto* vector = std::get_if<Numbers>(&last)) return (*vector)[element];
    return last.index() == 0 ? Maybe() : std::get<double>(last);
  }

  Formula leaf(bool per_server) {
    const int k = below(kTicks);
    const auto make = [](std::string text, auto rule) {
      return tabulate(std::move(text), true, rule);
    };
    switch (below(per_server ? 10 : 5)) {
      case 0:
        return make(std::to_string(k % 4), [&](int, int) { return k % 4; });
      case 1:
        return make("now", [](int tick, int) { return tick; });
      case 2:
        return make("(now > " + std::to_string(k) + ")", [&](int tick, int) { return tick > k; });
      case 3:
        return make("tank.x", [&](int tick, int) { return look_up("tank.x", tick, 0); });
      case 4:
        return make("server[2].x", [&](int tick, int) { return look_up("server.x", tick, 2); });
      case 5:
        return make("server.id", [](int, int server) { return server; });
      case 6:
        return make("server.v[1]",
                    [&](int tick, int i) { return look_up("server.v", tick, i, 1); });
      default:
        return make("server.x", [&](int tick, int i) { return look_up("server.x", tick, i); });
    }
  }

  Formula binary(int depth, bool per_server) {
    const Formula a = term(depth, per_server);
    const Formula b = term(depth, per_server);
    const std::string op = one_of({"+", "-", "*", "<", ">=", "==", "and", "or"});
    return tabulate("(" + a.text + " " + op + " " + b.text + ")", a.whole && b.whole,
                    [&](int t, int i) { return operate(op, a.values[t][i], b.values[t][i]); });
  }

  // Its argument names a server's attribute, so that it surely runs over the servers.
  Formula aggregate(int depth) {
    const Formula inner = term(depth, true);
    const std::string name = one_of({"sum", "mean", "min", "max", "count", "any", "all"});
    const std::string attribute = one_of({"server.x", "server.v"});
    const std::string op = one_of({"+", "*", "<", "or"});
    const auto rule = [&](int tick, int) {
      Numbers known;
      for (int i = 0; i < kServers; ++i) {
        const bool is_vector = attribute == "server.v" && look_up(attribute, tick, i);
        for (int element = 0; element < (is_vector ? 2 : 1); ++element) {
          const Maybe x = operate(op, look_up(attribute, tick, i, element), inner.values[tick][i]);
          if (x) known.push_back(*x);
        }
      }
      return reduce(name, known);
    };
    return tabulate(name + "(" + attribute + " " + op + " " + inner.text + ")",
                    inner.whole && name != "mean", rule);
  }

  Formula over_time(const Formula& inner) {
    const std::string name = inner.whole ? one_of({"time_avg", "integral", "time_min", "time_max"})
                                         : one_of({"time_min", "time_max"});
    const auto rule = [&](int tick, int server) -> Maybe {
      Numbers past;
      for (int earlier = 0; earlier < tick; ++earlier) {
        if (const Maybe x = inner.values[earlier][server]) past.push_back(*x);
      }
      const Maybe present = inner.values[tick][server];
      if (past.empty() && !present) return kNone;
      if (name == "integral") return reduce("sum", past);
      if (name == "time_avg") return past.empty() ? present : reduce("mean", past);
      if (present) past.push_back(*present);
      return reduce(name.substr(5), past);
    };
    return tabulate(name + "(" + inner.text + ")", inner.whole && name != "time_avg", rule);
  }

  Formula ago(const Formula& inner) {
    const int delay = below(6);
    return tabulate("ago(" + inner.text + ", " + std::to_string(delay) + ")", inner.whole,
                    [&](int t, int i) { return t < delay ? kNone : inner.values[t - delay][i]; });
  }

  std::mt19937 random_;
};

Maybe as_number(const Outcome& outcome) {
  if (const auto* truth = std::get_if<bool>(&outcome)) return *truth;
  return outcome == kNull ? Maybe() : std::get<double>(outcome);
}

std::vector<Setting> by_instance(const std::vector<Setting>& settings) {
  std::vector<Setting> sorted;
  for (std::uint64_t instance = 0; instance < kServers; ++instance) {
    for (const Setting& setting : settings) {
      if (setting.instance == instance) sorted.push_back(setting);
    }
  }
  return sorted;
}

// One watch reads every tick. Another is shown only the instants that it must see, gets the
// instances in another order, and is seldom read. A condition is tested only where it is due.
TEST(BruteForce, AgreesHoweverTheInstantsAreVisited) {
  const Resolution seconds(Decimal{1, 0});
  for (unsigned seed = 0; seed < 3000; ++seed) {
    World world(seed);
    const Formula term = world.term(4, false);
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + term.text);
    auto dense = Watcher::measure(term.text, seconds);
    auto sparse = Watcher::measure(term.text, seconds);
    auto stop = Watcher::condition(term.text + " >= 1", seconds);
    bool held = false;
    for (int tick = 0; tick < kTicks; ++tick) {
      const Maybe expected = term.values[tick][0];
      ASSERT_EQ(as_number(dense.at(tick, world.history[tick]).value()), expected)
          << "tick " << tick;

      const auto settings = by_instance(world.history[tick]);
      const auto must_see = [&](const Evaluator& evaluator, Ticks due) {
        return tick == 0 || !settings.empty() || evaluator.needs_every_instant() ||
               due == Ticks{tick};
      };
      const bool read = world.below(8) == 0;
      if (read || must_see(sparse.evaluator, sparse.evaluator.next_due()))
        sparse.at(tick, settings);
      if (read) {
        ASSERT_EQ(sparse.value(), dense.value()) << "tick " << tick;
      }
      if (must_see(stop.evaluator, stop.evaluator.next_due())) {
        held = stop.at(tick, settings).holds();
      }
      ASSERT_EQ(held, expected >= 1.0) << "tick " << tick;
    }
  }
}

}  // namespace
}  // namespace tactus::protocols
