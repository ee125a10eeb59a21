#include "rti/termination/watching.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "formats/spelling.hpp"
#include "rti/termination/slots.hpp"

namespace tactus::rti {
namespace {

using protocols::Binding;
using protocols::Bound;
using protocols::Doom;
using protocols::ExpressionError;
using protocols::Finding;
using protocols::Reference;
using protocols::StopSettings;

using BindIn = std::function<Binding(const Reference&, const Origin&)>;
using Recorded = std::vector<std::pair<std::uint32_t, std::optional<std::uint64_t>>>;

// Thrown by a binder for an expression that cannot be judged yet.
struct Unknowable {};

std::string describe(const NamedExpression& named, const ExpressionError& error) {
  return fmt::format(R"({}: in "{}", at column {}: {})", named.origin, named.expression.text(),
                     error.column(), error.what());
}

std::string subject(const NamedExpression& condition) {
  return fmt::format(R"({}: the stop condition {}"{}")", condition.origin,
                     condition.name.empty() ? "" : condition.name + " = ",
                     condition.expression.text());
}

void warn_if_unstable(const NamedExpression& named, const Bound& bound, const StopSettings& stop,
                      std::vector<std::string>& warnings) {
  const bool by_interval = stop.every != protocols::Ticks{0};
  if ((!by_interval && stop.finish != StopSettings::Finish::prospective) || is_stable(bound))
    return;
  warnings.push_back(
      fmt::format("{} may not be stable, so {}. If it does stay true, list what only grows under "
                  "`counters` of its "
                  "federate",
                  subject(named),
                  by_interval ? "an interval check can miss it"
                              : "it may no longer hold at a prospective stop"));
}

// Gives the monitor every expression, and throws all their mistakes as one.
Recorded bind_all(const Federation& federation, Watching& watching, const BindIn& bind_in) {
  std::vector<std::string> mistakes;
  const auto each = [&](const std::vector<NamedExpression>& all, const auto& take) {
    for (const NamedExpression& named : all) {
      try {
        take(named, Bound::of(named.expression, [&](const Reference& reference) {
               return bind_in(reference, named.origin);
             }));
      } catch (const ExpressionError& error) {
        mistakes.push_back(describe(named, error));
      } catch (const Unknowable&) {  // NOLINT(bugprone-empty-catch): the start barrier judges it.
      }
    }
  };
  each(federation.conditions, [&](const NamedExpression& named, const Bound& bound) {
    watching.monitor.stop_when(bound);
    const auto doom = doom_of(bound);
    watching.dooms.push_back(doom ? std::optional(doom->cause) : std::nullopt);
    warn_if_unstable(named, bound, federation.stop, watching.warnings);
  });
  each(federation.measures,
       [&](const auto&, const Bound& bound) { watching.monitor.measure(bound); });
  Recorded recorded;
  each(federation.recorded_attributes, [&](const auto&, const Bound& bound) {
    // Compiling it finds an instance that does not exist.
    if (bound.root().instance)
      protocols::Evaluator({}).add_measure(bound.expression, bound.binder());
    recorded.emplace_back(bound.bindings.front().slot, bound.root().instance);
  });
  each(federation.pauses,
       [&](const auto&, const Bound& bound) { watching.monitor.breakpoints().add(bound); });
  if (!mistakes.empty()) throw Mistake(fmt::format("{}", fmt::join(mistakes, "\n")));
  return recorded;
}

std::vector<Series> list_series(const Recorded& recorded,
                                const std::vector<protocols::Watch>& watches,
                                const std::vector<protocols::Kind>& kinds) {
  std::vector<Series> all;
  for (const auto& [slot, instance] : recorded) {
    auto series = std::ranges::find(all, slot, &Series::slot);
    const bool has_all = series != all.end() && series->instances.empty();
    if (series == all.end()) {
      const protocols::Watch& watch = watches[slot];
      series = all.insert(series, {slot, full_name(kinds[watch.kind]), watch.attribute,
                                   watch.source == protocols::Watch::Source::topic});
    }
    if (!instance) series->instances.clear();
    if (instance && !has_all) series->instances.insert(*instance);
  }
  return all;
}

protocols::Monitor monitor_for(const Federation& federation) {
  return protocols::Monitor({federation.resolution, federation.start_time, federation.warmup},
                            federation.stop);
}

std::string_view reason_for(Doom::Cause cause) {
  switch (cause) {
    case Doom::Cause::jumped:
      return "what only moves one way has jumped over the value that it must equal. Write >= in "
             "place of ==";
    case Doom::Cause::out_of_step:
      return "a counter of one instance has passed the value before all had reached it, as happens "
             "where a fork feeds some more often than others. Write >= in place of ==";
    case Doom::Cause::passed:
      break;
  }
  return "the clock or a counter has passed what it allows, and cannot go back";
}

}  // namespace

Watching make_watching(const Census& census) {
  const Federation& federation = census.roster().federation();
  Watching watching{monitor_for(federation)};
  SlotTable table(census);
  table.check_counters();
  Recorded recorded =
      bind_all(federation, watching, [&](const Reference& reference, const Origin& origin) {
        return table.bind(reference, origin);
      });
  for (const Source& topic : federation.recorded_topics) {
    for (const std::uint32_t slot : table.bind_topic(topic))
      recorded.emplace_back(slot, topic.index);
  }
  watching.watches = std::move(table.watches);
  watching.unconfirmed = std::move(table.unconfirmed);
  watching.series = list_series(recorded, watching.watches, census.kinds());

  protocols::Slots streamed;
  for (const Series& series : watching.series) streamed.insert(series.slot);
  watching.monitor.plan(watching.watches, census.kinds(), std::move(streamed));
  for (const std::string& function : federation.functions) {
    watching.monitor.search().inquiry().add_function(census.roster().find(function));
  }
  return watching;
}

std::vector<std::string> check_expressions(const Federation& federation) {
  std::vector<std::string> names;
  bool entities_possible = false;
  for (const Federate& federate : federation.federates) {
    if (federate.function) continue;
    names.push_back(federate.name);
    entities_possible = entities_possible || federate.kind == FederateKind::native;
  }
  Watching watching{monitor_for(federation)};
  std::map<std::string, std::uint32_t> numbers;
  const auto number_of = [&](const std::string& name) {
    return numbers.emplace(name, numbers.size()).first->second;
  };
  bind_all(federation, watching, [&](const Reference& reference, const Origin& origin) {
    const auto federate = std::ranges::find(federation.federates, reference.kind, &Federate::name);
    if (federate != federation.federates.end() && federate->kind != FederateKind::native) {
      Binding binding{number_of(reference.kind), federate->processes.size(),
                      number_of(reference.kind + "." + reference.name)};
      binding.counter = is_built_in(reference.name) || is_counter(*federate, "", reference.name);
      binding.complete = is_built_in(reference.name) && !federate->joins_at && !federate->optional;
      return binding;
    }
    if (!entities_possible) unknown_kind(reference, names);
    const std::string near = *formats::nearest(reference.kind, names);
    if (near != reference.kind && formats::looks_like(reference.kind, near)) {
      watching.warnings.push_back(fmt::format(
          R"({}: "{}" is no federate, so it must be a type of entity. Did you mean "{}"?)", origin,
          reference.kind, near));
    }
    throw Unknowable{};
  });
  return std::move(watching.warnings);
}

std::string explain(const Finding& finding, const Federation& federation,
                    const std::vector<std::optional<Doom::Cause>>& dooms) {
  const std::string time = federation.resolution.text(finding.time);
  if (finding.kind == Finding::Kind::vector) {
    return describe(federation.conditions[finding.conditions.front()], {finding.cause, 1});
  }
  if (finding.kind == Finding::Kind::function_failed) {
    return fmt::format(R"(function "{}" failed for the values at {}: {})",
                       federation.functions[finding.function], time, finding.cause);
  }
  std::string text;
  for (std::size_t index = 0; index < federation.conditions.size(); ++index) {
    text += fmt::format("{} can no longer hold at {}: {}.\n", subject(federation.conditions[index]),
                        time,
                        finding.kind == Finding::Kind::doomed
                            ? reason_for(dooms[index].value())
                            : "the federates that it reads have resigned, or wait for events that "
                              "nobody can send any more, while others go on");
  }
  if (federation.stop.every != protocols::Ticks{0} && finding.kind == Finding::Kind::doomed) {
    text += "It may have held between two tests of the interval check.\n";
  }
  return text + "So the run might never end. With [federation] until it goes on to that time";
}

}  // namespace tactus::rti
