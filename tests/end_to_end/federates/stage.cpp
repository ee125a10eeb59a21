// One stage of the chain in chain.py, as an entity or as a program that owns its loop.
//
// It ticks at each second up to `ticks`, publishes `x` at each tick, and folds what it hears into
// `sum`. Every call writes a line to NAME.out on commit.
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "modes.hpp"

namespace tactus::test {
namespace {

// What no rollback touches.
struct Script {
  explicit Script(Member& member)
      : name(member.name()),
        ticks(member.param<double>("ticks", 0)),
        mark(member.param<double>("mark", 0)),
        sensitive_from(member.param<double>("sensitive_from", 0)),
        ballast(member.param<std::uint64_t>("ballast", 0)),
        twist(member.param<std::string>("twist", "")),
        twist_at(member.param<double>("twist_at", 10)),
        out(name + ".out") {}

  bool has(const char* wanted, double now) const { return now == twist_at && twist == wanted; }

  // Lets the test know that the stage has got this far, for good or not.
  void show_progress(double now) {
    if (now >= mark && furthest < mark) reach(name);
    furthest = std::max(furthest, now);
  }

  // The twist "stray" makes a tick depend on what is not saved.
  bool publishes(double now) const { return twist != "stray" || now > furthest; }

  std::function<void()> report(double now, std::int64_t sum) {
    if (has("throw_in_action", now)) return [] { throw std::runtime_error("the disk is full"); };
    return [this, now, sum] { out << now << ' ' << sum << '\n' << std::flush; };
  }

  std::string name;
  double ticks;
  double mark;
  double sensitive_from;  // Earlier ticks publish the same whatever has been heard.
  std::uint64_t ballast;  // Bytes of state on the heap.
  std::string twist;
  double twist_at;
  std::ofstream out;
  double furthest = 0;
};

std::int64_t fold(std::int64_t sum, std::int64_t value) { return (31 * sum + value) % 1'000'003; }

std::int64_t reading(const Script& script, double now, std::int64_t sum) {
  return static_cast<std::int64_t>(now) + (now >= script.sensitive_from ? sum : 0);
}

struct Tick {};

struct Stage {
  Script* script;
  Topic<std::int64_t> x;
  std::vector<char> ballast;
  std::int64_t sum = 0;

  void start(Context& context) const {
    if (script->ticks > 0) context.schedule(Tick{}, 1);
  }
  void on(const std::int64_t& value, Context& context) {
    sum = fold(sum, value);
    finish(context);
  }
  void on(const Tick&, Context& context) const {
    const double now = context.now();
    if (script->publishes(now)) context.publish(x, reading(*script, now, sum));
    if (now < script->ticks) context.schedule(Tick{}, 1);
    finish(context);
  }
  void finish(Context& context) const {
    const double now = context.now();
    script->show_progress(now);
    context.on_commit(script->report(now, sum));
    if (script->has("act_in_action", now)) {
      context.on_commit([&context] { context.schedule(Tick{}, 1); });
    }
    if (script->has("throw_if_unfed", now) && sum == 0) throw std::runtime_error("it is unfed");
  }
};

void as_entity(Model& model) {
  Script script(model);
  const auto x = model.output<std::int64_t>("x");
  const auto make = [&](std::uint64_t) {
    return Stage{&script, x, std::vector<char>(script.ballast, 'b')};
  };
  model.entities<Stage>(script.name + "_stage", model.param<std::uint64_t>("entities", 1), make)
      .on<std::int64_t>("in")
      .on<Tick>("tick")
      .attribute("sum", &Stage::sum);
  model.run();
}

void as_program(Federate& federate) {
  Script script(federate);
  federate.input<std::int64_t>("in");
  const auto x = federate.output<std::int64_t>("x");
  const auto shown_sum = federate.attribute<std::int64_t>("sum");
  struct State {
    std::int64_t sum = 0;
    double next = 1;
  } state;
  const auto save = [&] {
    std::string saved(sizeof state + script.ballast, 'b');
    std::memcpy(saved.data(), &state, sizeof state);
    return saved;
  };
  if (federate.param<bool>("rollback", true)) {
    federate.enable_rollback(
        save, [&](const std::string& saved) { std::memcpy(&state, saved.data(), sizeof state); });
  }

  const auto limit = [&]() -> std::optional<Time> {
    if (state.next > script.ticks) return std::nullopt;
    return state.next;
  };
  while (federate.advance_to_next_event(limit())) {
    const double now = federate.now();
    for (const Event& event : federate.events()) {
      state.sum = fold(state.sum, event.value.as<std::int64_t>());
    }
    if (now == state.next && now <= script.ticks) {
      if (script.publishes(now)) x.publish(reading(script, now, state.sum));
      ++state.next;
    }
    shown_sum.set(state.sum);
    script.show_progress(now);
    federate.on_commit(script.report(now, state.sum));
    if (script.has("act_in_action", now)) federate.on_commit([x] { x.publish(0); });
    if (script.has("throw_if_unfed", now) && state.sum == 0) federate.fail("it is unfed");
    if (script.has("resign", now)) federate.resign();
    if (script.has("leave", now)) return;
  }
}

}  // namespace
}  // namespace tactus::test

// The style must be known before joining, so it is an argument.
int main(int argc, char** argv) {
  using namespace tactus::test;
  if (argc > 1 && std::string(argv[1]) == "entity") {
    return run_mode<tactus::Model>({{"stage", as_entity}});
  }
  return run_mode<tactus::Federate>({{"stage", as_program}});
}
