#include "rti/time/timekeeping.hpp"

#include <fmt/core.h>

#include "protocols/check.hpp"
#include "protocols/sync/registry.hpp"
#include "rti/routing/routes.hpp"
#include "rti/termination/watching.hpp"

namespace tactus::rti {

Timekeeping::Timekeeping(const Roster& roster, std::vector<protocols::Declaration> declarations,
                         Reporting reporting)
    : census_(roster, std::move(declarations)) {
  const Federation& federation = roster.federation();
  Routing routing = make_routing(census_);
  Watching watching = make_watching(census_);
  unconfirmed_ = std::move(routing.unconfirmed);
  unconfirmed_.insert(unconfirmed_.end(), watching.unconfirmed.begin(), watching.unconfirmed.end());

  for (Rank rank = 0; rank < roster.size(); ++rank) {
    protocols::Start& start = starts_.emplace_back();
    start.rank = rank;
    start.inputs = std::move(routing.inputs[rank]);
    start.routes = std::move(routing.routes[rank]);
    for (const protocols::Watch& watch : watching.watches) {
      if (kinds()[watch.kind].federate == roster[rank].federate.name)
        start.watches.push_back(watch);
    }
    start.max_microsteps = federation.max_microsteps;
    start.digest = reporting.digest;
    start.trace = reporting.trace;
    start.report_instants = watching.monitor.needs_every_instant();
  }

  protocols::Ledger ledger(std::move(routing.terms));
  sync_ = federation.sync == "auto" ? protocols::pick_protocol(ledger) : federation.sync;
  coordinator_ =
      std::make_unique<protocols::Coordinator>(std::move(ledger), protocols::make_protocol(sync_),
                                               std::move(watching.monitor), federation.until);
}

protocols::Start Timekeeping::take_start(Rank rank) {
  starts_[rank].kinds = kinds();
  return std::move(starts_[rank]);
}

std::string Timekeeping::explain(const protocols::Verdict& verdict) const {
  const protocols::Fault& fault = *verdict.fault;
  const Federation& federation = census_.roster().federation();
  const std::string time = federation.resolution.text(fault.tag.time);
  if (fault.runaway) {
    // By federate, since how an entity model is split must not show.
    std::string names;
    for (const Rank rank : verdict.cycle) {
      const auto& [federate, process] = census_.roster()[rank];
      const auto name = '"' + (census_.hosts_entities(rank) ? federate.name : process.name) + '"';
      if (!names.ends_with(name)) names += (names.empty() ? "" : ", ") + name;
    }
    return fmt::format(
        "at {} a cycle with no delay passed max_microsteps ({}) and did not settle. The federates "
        "in it: {}. Add a delay to the cycle, or raise [federation] max_microsteps",
        time, federation.max_microsteps, names);
  }
  protocols::check(fault.who.kind < kinds().size(), "a fault names a known kind");
  const protocols::Kind& kind = kinds()[fault.who.kind];
  std::string when = "at " + time;
  if (fault.tag == protocols::kStartUp) when += ", during start-up";
  if (fault.tag.microstep > 0) when += fmt::format(", microstep {}", fault.tag.microstep);
  return fmt::format(R"({} "{}" failed {}: {})", kind.entity_type.empty() ? "federate" : "entity",
                     name_of(kind, fault.who.number), when, fault.message);
}

}  // namespace tactus::rti
