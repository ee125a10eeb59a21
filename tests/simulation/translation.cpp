#include "tests/simulation/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace tactus::simulation {
namespace {

using protocols::Expression;
using protocols::Ticks;

std::string total_of(const Scenario& scenario) {
  std::string text;
  for (const int species : scenario.watched) {
    text += fmt::format("{}sum({}.seen)", text.empty() ? "" : " + ",
                        scenario.name_of(scenario.species[species]));
  }
  return text;
}

std::string peak_of(const Scenario& scenario) {
  return fmt::format("max({}.level)", scenario.name_of(scenario.species[scenario.watched[0]]));
}

std::string shape_of(const Scenario& scenario) {
  using enum StopRule::Shape;
  const StopRule& rule = scenario.stop;
  const std::string total = total_of(scenario);
  switch (rule.shape) {
    case none:
      return "";
    case total_reaches:
      return fmt::format("{} >= {}", total, rule.amount);
    case total_equals:
      return fmt::format("{} == {}", total, rule.amount);
    case peak_equals:
      return fmt::format("{} == {}", peak_of(scenario), rule.amount);
    case only_at_start:
      return fmt::format("now <= {} and {} >= {}", scenario.start, total, rule.amount);
    case only_at:
      return fmt::format("now == {} and {} >= {}", scenario.start + rule.time, total, rule.amount);
    case clock_passes:
      return fmt::format("now > {}", scenario.start + rule.time);
    case integral_reaches:
      return fmt::format("integral({}) >= {}", total, rule.amount);
    case total_reached:
      return fmt::format("ago({}, {}) >= {}", total, rule.time, rule.amount);
  }
  return "";
}

rti::Process to_process(const Scenario& scenario, const Federate& federate, int index) {
  rti::Process process;
  process.index = index;
  process.name =
      federate.processes == 1 ? federate.name : fmt::format("{}[{}]", federate.name, index);
  std::map<std::string, std::vector<rti::Source>> inputs;
  for (const Subscription& link : federate.subscriptions) {
    if (link.reader.value_or(index) != index) continue;
    inputs[std::string(kInputs[link.input])].push_back({scenario.federates[link.federate].name,
                                                        link.replica,
                                                        std::string(kTopics[link.topic]),
                                                        {}});
  }
  for (auto& [name, sources] : inputs) process.inputs.push_back({name, std::move(sources), {}});
  return process;
}

// Its name sorts after every federate's.
void add_function(rti::Federation& federation) {
  federation.functions = {kFunction};
  rti::Federate& function = federation.federates.emplace_back();
  function.name = kFunction;
  function.function = true;
  function.processes.resize(2);
  function.processes[1].index = 1;
}

}  // namespace

rti::Federation to_federation(const Scenario& scenario, const std::string& sync) {
  rti::Federation federation;
  federation.sync = sync;
  federation.resolution = protocols::Resolution({1, 0});
  federation.max_microsteps = scenario.max_microsteps;
  if (scenario.until) federation.until = Ticks{*scenario.until};
  federation.start_time = Ticks{scenario.start};
  federation.sync_settings.step = Ticks{scenario.tuning.step};
  federation.sync_settings.lag = Ticks{scenario.tuning.lag};
  federation.sync_settings.superstep_cap = scenario.tuning.superstep_cap;
  federation.sync_settings.superstep_events = scenario.tuning.superstep_events;
  for (const Federate& federate : scenario.federates) {
    for (const auto& [to, lookahead] : federate.links) {
      const Ticks delay{scenario.link_delay(&federate - scenario.federates.data(), to)};
      federation.links.push_back(
          {federate.name, scenario.federates[to].name, Ticks{lookahead}, {}, {delay}});
    }
    rti::Federate& entry = federation.federates.emplace_back();
    entry.name = federate.name;
    entry.step = Ticks{federate.step};
    entry.lookahead = Ticks{federate.lookahead};
    entry.overrun = federate.overrun;
    entry.counters = {{"steps", {}}};
    if (federate.joins_at) entry.joins_at = Ticks{*federate.joins_at};
    for (int index = 0; index < federate.processes; ++index) {
      entry.processes.push_back(to_process(scenario, federate, index));
    }
  }

  std::string when = shape_of(scenario);
  if (scenario.stop.deadline) {
    when += fmt::format("{}now >= {}", when.empty() ? "" : " or ", *scenario.stop.deadline);
  }
  if (!when.empty()) federation.conditions.push_back({"rule", Expression::parse(when), {}});
  if (const auto& formula = scenario.stop.formula) {
    federation.conditions.push_back({"formula", Expression::parse(formula->text, {kFunction}), {}});
    if (formula->text.find(kFunction) != std::string::npos) add_function(federation);
  }
  federation.stop.every = Ticks{scenario.stop.every};
  const std::string total = total_of(scenario);
  for (const std::string& text :
       {total, peak_of(scenario), "integral(" + total + ")", std::string("now")}) {
    federation.measures.push_back({text, Expression::parse(text), {}});
  }
  if (scenario.measure)
    federation.measures.push_back({"own", Expression::parse(scenario.measure->text), {}});
  return federation;
}

protocols::Declaration to_declaration(const Scenario& scenario, const Federate& federate) {
  const std::vector<std::string> attributes{"seen", "level", "steps", "swing"};
  protocols::Declaration declaration;
  declaration.can_roll_back = federate.can_roll_back;
  for (const int input : federate.inputs) {
    declaration.inputs.push_back({std::string(kInputs[input]), {}});
  }
  for (const auto topic : kTopics) declaration.topics.push_back({std::string(topic), {}});
  if (!federate.hosts_entities) {
    declaration.attributes = attributes;
    return declaration;
  }
  for (const int index : federate.species) {
    const Species& species = scenario.species[index];
    protocols::EntityType type{species.type, species.actors.size(), {}, attributes};
    type.numbers = {"steps", "swing"};
    for (const int input : species.inputs) type.inputs.emplace_back(kInputs[input]);
    type.creatable = std::ranges::any_of(
        species.actors, [&](int actor) { return scenario.actors[actor].child.has_value(); });
    declaration.entity_types.push_back(std::move(type));
  }
  return declaration;
}

std::vector<protocols::Placement> to_placements(const Scenario& scenario,
                                                const Federate& federate) {
  std::vector<protocols::Placement> placements;
  if (!federate.hosts_entities) return placements;
  for (const int species : federate.species) {
    protocols::Placement& placement = placements.emplace_back();
    placement.entity_type = scenario.species[species].type;
    for (const int index : scenario.species[species].actors) {
      const Actor& actor = scenario.actors[index];
      placement.processes.push_back(actor.process);
      if (actor.group) placement.groups.push_back(*actor.group);
    }
  }
  return placements;
}

int to_input(std::string_view name) { return std::ranges::find(kInputs, name) - kInputs.begin(); }

Names::Names(const Scenario& scenario, const std::vector<protocols::Kind>& kinds)
    : actors_(kinds.size()), ids_(scenario.actors.size()) {
  for (std::uint32_t kind = 0; kind < kinds.size(); ++kind) {
    for (const Species& species : scenario.species) {
      if (scenario.federates[species.federate].name == kinds[kind].federate &&
          species.type == kinds[kind].entity_type) {
        actors_[kind] = species.actors;
      }
    }
    for (std::uint64_t number = 0; number < actors_[kind].size(); ++number) {
      ids_[actors_[kind][number]] = {kind, number};
    }
  }
}

}  // namespace tactus::simulation
