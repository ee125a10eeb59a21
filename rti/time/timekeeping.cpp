#include "rti/time/timekeeping.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/sync/registry.hpp"
#include "rti/routing/routes.hpp"
#include "rti/termination/watching.hpp"

namespace tactus::rti {
namespace {

using protocols::Declaration;

std::vector<std::string> take_inboxes(std::vector<Declaration>& declarations) {
  std::vector<std::string> inboxes;
  inboxes.reserve(declarations.size());
  for (Declaration& each : declarations) inboxes.push_back(std::exchange(each.inbox, {}));
  return inboxes;
}

// The run is planned for a program with the file's inputs that may publish anything, whether or not
// the late federate happens to be there already.
std::vector<Declaration> with_stand_ins(const Roster& roster,
                                        std::vector<Declaration> declarations) {
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    if (!roster[rank].federate.joins_at) continue;
    Declaration& declaration = declarations[rank] = {};
    declaration.late_outputs = true;
    for (const Input& input : roster[rank].process.inputs) {
      declaration.inputs.push_back({input.name, {}});
    }
  }
  return declarations;
}

std::vector<Unconfirmed> all_unconfirmed(const Routing& routing, const Watching& watching) {
  std::vector<Unconfirmed> all = routing.unconfirmed;
  all.insert(all.end(), watching.unconfirmed.begin(), watching.unconfirmed.end());
  return all;
}

void require_fit(const Federation& federation, const protocols::Protocol& protocol,
                 const protocols::Ledger& ledger) {
  const auto objection = protocol.objection(ledger);
  if (!objection) return;
  std::string others = "auto";
  for (const std::string& name : protocols::protocol_names()) {
    const auto other = protocols::make_protocol(name, federation.sync_settings);
    // Links are direct only once such a protocol is chosen, so ask the file instead of the ledger.
    const bool fits = other->needs_direct_links()
                          ? std::ranges::none_of(
                                federation.federates,
                                [](const Federate& each) { return each.joins_at || each.optional; })
                          : !other->objection(ledger);
    if (fits) others += ", " + name;
  }
  throw Unfit(fmt::format(R"(sync "{}" cannot run this federation: {}. These can: {})",
                          federation.sync, *objection, others));
}

}  // namespace

Timekeeping::Timekeeping(const Roster& roster, std::vector<protocols::Declaration> declarations,
                         Reporting reporting)
    : inboxes_(take_inboxes(declarations)),
      census_(roster, with_stand_ins(roster, std::move(declarations))) {
  const Federation& federation = roster.federation();
  Routing routing = make_routing(census_);
  Watching watching = make_watching(census_);
  unconfirmed_ = all_unconfirmed(routing, watching);

  for (Rank rank = 0; rank < roster.size(); ++rank) {
    protocols::Start& start = starts_.emplace_back();
    start.rank = rank;
    start.inputs = std::move(routing.inputs[rank]);
    start.routes = std::move(routing.routes[rank]);
    start.conversions = std::move(routing.conversions[rank]);
    for (const protocols::Watch& watch : watching.watches) {
      if (kinds()[watch.kind].federate == roster[rank].federate.name) {
        start.watches.push_back(watch);
      }
    }
    start.max_microsteps = federation.max_microsteps;
    start.digest = reporting.digest;
    start.trace = reporting.trace;
    start.report_instants = watching.monitor.needs_every_instant();
  }

  protocols::Ledger ledger(std::move(routing.terms), federation.start_time);
  sync_ = federation.sync == "auto" ? protocols::pick_protocol(ledger) : federation.sync;
  auto protocol = protocols::make_protocol(sync_, federation.sync_settings);
  require_fit(federation, *protocol, ledger);
  for (protocols::Start& start : starts_) {
    protocol->brief(ledger, start);
    start.link_key = reporting.link_key;
  }
  coordinator_ = std::make_unique<protocols::Coordinator>(
      std::move(ledger), std::move(protocol), std::move(watching.monitor), federation.until);
}

void Timekeeping::accept_latecomer(Rank rank, const Declaration& declaration) {
  // Only a program gets this far, so the kinds, the links and the watches stay as planned.
  census_.replace(rank, declaration);
  Routing routing = make_routing(census_);
  unconfirmed_ = all_unconfirmed(routing, make_watching(census_));
  starts_[rank].routes = std::move(routing.routes[rank]);
  starts_[rank].conversions = std::move(routing.conversions[rank]);
}

protocols::Start Timekeeping::take_start(Rank rank) {
  protocols::Start start = std::move(starts_[rank]);
  const protocols::Account& account = coordinator_->ledger()[rank];
  start.kinds = kinds();
  start.time = account.next.time;
  for (const protocols::Link& link : account.terms.successors) {
    if (link.direct) start.direct_successors.push_back({link, inboxes_[link.peer]});
  }
  for (const protocols::Link& link : account.predecessors) {
    if (link.direct) start.direct_predecessors.push_back(link.peer);
  }
  return start;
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
  if (is_start_up(fault.tag)) when += ", during start-up";
  if (fault.tag.microstep > 0) when += fmt::format(", microstep {}", fault.tag.microstep);
  return fmt::format(R"({} "{}" failed {}: {})", kind.entity_type.empty() ? "federate" : "entity",
                     name_of(kind, fault.who.number), when, fault.message);
}

}  // namespace tactus::rti
