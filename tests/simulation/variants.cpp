#include "tests/simulation/variants.hpp"

#include <algorithm>

#include "protocols/sync/registry.hpp"
#include "tests/simulation/translation.hpp"

namespace tactus::simulation {
namespace {

using protocols::Ticks;

constexpr Time kMostSteps = 200;

protocols::Optimism draw_optimism(Dice& dice) {
  protocols::Optimism optimism;
  optimism.lazy_cancellation = dice.percent(40);
  optimism.checkpoint_interval = dice.one_of({0, 0, 1, 2, 3, 8});
  if (dice.percent(30)) optimism.risk = Ticks{dice.one_of({0, 1, 3, 10})};
  if (dice.percent(20)) optimism.memory_limit = dice.one_of({1, 12}) << 20;
  return optimism;
}

// A prospective stop may rightly be as late as a distant timer, which takes millions of steps.
bool may_meet_far_off(const Scenario& scenario) {
  const auto is_endless = [](const Federate& each) { return each.habits.beats == kForever; };
  const auto is_distant = [](const Federate& each) {
    return each.hosts_entities && each.habits.timeout > 0;
  };
  return !scenario.until && std::ranges::any_of(scenario.federates, is_endless) &&
         std::ranges::any_of(scenario.federates, is_distant);
}

// Half are optimistic, so that most mixtures have rollbacks.
std::string draw_sync(const Federate& federate, Dice& dice) {
  const std::vector<std::string> names = protocols::protocol_names();
  for (;;) {
    const std::string name = dice.percent(40) ? dice.one_of({"timewarp", "elastic", "zeta"})
                                              : names[dice.below(names.size())];
    const bool can_roll_back = federate.can_roll_back && !federate.joins_at;
    if (name != "null-messages" && (name != "event-horizon" || can_roll_back)) return name;
  }
}

}  // namespace

std::string draw_journaled_sync(const Scenario& scenario, Dice& dice) {
  if (dice.percent(15)) return std::string(kMixed);
  Federate least_able;
  least_able.can_roll_back = std::ranges::all_of(scenario.federates, [](const Federate& each) {
    return each.can_roll_back && !each.joins_at;
  });
  return draw_sync(least_able, dice);
}

rti::Federation draw_variant(const Scenario& scenario, const Trial& trial, Dice& dice) {
  const bool mixed = trial.sync == kMixed;
  rti::Federation federation = to_federation(scenario, mixed ? "auto" : trial.sync);
  federation.direct_routing = dice.percent(40);
  // Conventional stepping visits every step of a gap, so a long run needs long steps.
  if ((trial.sync == "stepped" || mixed) && trial.length > kMostSteps)
    federation.sync_settings.step = Ticks{trial.length / 20};
  federation.sync_settings.seconds_per_tick = 1;
  if (dice.percent(60)) federation.sync_settings.elastic_scale = dice.one_of({0.0, 1e-3, 1e6});
  for (std::size_t index = 0; index < scenario.federates.size(); ++index) {
    federation.federates[index].optimism = draw_optimism(dice);
    if (mixed) federation.federates[index].sync = draw_sync(scenario.federates[index], dice);
  }
  using Finish = protocols::StopSettings::Finish;
  protocols::StopSettings& stop = federation.stop;
  stop.evaluate = static_cast<protocols::StopSettings::Evaluate>(dice.one_of({0, 0, 1, 2}));
  if (dice.percent(40)) stop.overlap = dice.percent(50);
  if (dice.percent(25))
    stop.finish = dice.percent(70) ? Finish::retrospective : Finish::prospective;
  if (stop.finish == Finish::prospective && may_meet_far_off(scenario))
    stop.finish = Finish::retrospective;
  stop.gives_up = !scenario.until && dice.percent(20);
  return federation;
}

}  // namespace tactus::simulation
