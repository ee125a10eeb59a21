#include "rti/time/timekeeping.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/sync/registry.hpp"
#include "rti/routing/routes.hpp"
#include "rti/termination/watching.hpp"
#include "rti/time/backlogs.hpp"

namespace tactus::rti {
namespace {

using protocols::Declaration;

// What differs between the processes of one model is no part of the census.
template <class T>
std::vector<T> take_all(std::vector<Declaration>& declarations, T Declaration::* field) {
  std::vector<T> all;
  all.reserve(declarations.size());
  for (Declaration& each : declarations) all.push_back(std::exchange(each.*field, {}));
  return all;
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

// The first of the protocols' objections, with the member that it is about.
std::optional<std::pair<Rank, std::string>> objection_to(const std::vector<std::string>& syncs,
                                                         const Federation& federation,
                                                         const protocols::Ledger& ledger) {
  const auto protocol = protocols::make_protocol(syncs, federation.sync_settings);
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    if (ledger[rank].terms.bystander) continue;
    if (auto why = protocol->objection(ledger, rank)) return {{rank, std::move(*why)}};
  }
  return std::nullopt;
}

void require_fit(const Roster& roster, const protocols::Ledger& ledger) {
  const Federation& federation = roster.federation();
  const auto objection = objection_to(roster.syncs(), federation, ledger);
  if (!objection) return;
  const Federate& federate = roster[objection->first].federate;
  const bool own = !federate.sync.empty();
  const auto is_affected = [&](Rank rank) {
    if (roster[rank].federate.function) return true;
    return own ? &roster[rank].federate == &federate : roster[rank].federate.sync.empty();
  };
  std::vector<std::string> others;
  for (const std::string& name : protocols::protocol_names()) {
    std::vector<std::string> syncs = roster.syncs();
    for (Rank rank = 0; rank < roster.size(); ++rank) {
      if (is_affected(rank)) syncs[rank] = name;
    }
    const auto protocol = protocols::make_protocol(syncs, federation.sync_settings);
    bool fits = true;
    for (Rank rank = 0; rank < roster.size() && fits; ++rank) {
      fits =
          !is_affected(rank) || ledger[rank].terms.bystander || !protocol->objection(ledger, rank);
    }
    if (fits) others.push_back(name);
  }
  const std::string what =
      own ? fmt::format(R"({}: sync "{}" cannot run federate "{}")", federate.origin_of("sync"),
                        federate.sync, federate.name)
          : fmt::format(R"(sync "{}" cannot run this federation)", federation.sync);
  throw Unfit(
      fmt::format("{}: {}. These can: {}", what, objection->second, fmt::join(others, ", ")));
}

}  // namespace

Timekeeping::Timekeeping(const Roster& roster, std::vector<protocols::Declaration> declarations,
                         Circumstances circumstances)
    : inboxes_(take_all(declarations, &Declaration::inbox)),
      resident_(take_all(declarations, &Declaration::resident)),
      census_(roster, with_stand_ins(roster, std::move(declarations))) {
  const Federation& federation = roster.federation();
  Routing routing = make_routing(census_);
  Watching watching = make_watching(census_);
  unconfirmed_ = all_unconfirmed(routing, watching);
  series_ = std::move(watching.series);
  warnings_ = std::move(watching.warnings);
  dooms_ = std::move(watching.dooms);
  const protocols::Search& search = watching.monitor.search();
  const bool retrospective =
      federation.stop.finish == protocols::StopSettings::Finish::retrospective &&
      !federation.conditions.empty();

  for (Rank rank = 0; rank < roster.size(); ++rank) {
    protocols::Start& start = starts_.emplace_back();
    start.rank = rank;
    start.inputs = std::move(routing.inputs[rank]);
    start.routes = std::move(routing.routes[rank]);
    start.channels = std::move(routing.channels[rank]);
    start.conversions = std::move(routing.conversions[rank]);
    protocols::Terms& terms = routing.terms[rank];
    for (const protocols::Watch& watch : watching.watches) {
      if (kinds()[watch.kind].federate != roster[rank].federate.name) continue;
      start.watches.push_back(watch);
      if (watch.keeping == protocols::Keeping::until_asked) start.terms = search.screen().terms();
      terms.read_by_conditions = terms.read_by_conditions || search.reads(watch.slot);
    }
    // What can neither go back nor run again must not pass the stop. Going back takes a saved state
    // for each call that is not yet decided, and so many processes would be too many.
    const bool forks = roster[rank].federate.forks;
    const bool goes_back = terms.can_roll_back && !forks;
    if (retrospective && !goes_back && !circumstances.can_run_again && !terms.bystander)
      terms.overrun = false;
    start.retrospective = retrospective && terms.overrun && !forks;
    start.previews = search.guesses();
    start.max_microsteps = federation.max_microsteps;
    start.digest = circumstances.digest;
    start.trace = circumstances.trace;
    start.report_instants = watching.monitor.needs_every_instant();
  }

  protocols::Ledger ledger(std::move(routing.terms), federation.start_time);
  require_fit(roster, ledger);
  protocols::SyncSettings settings = federation.sync_settings;
  settings.cores = circumstances.cores;
  settings.paced = federation.realtime > 0;
  auto protocol = protocols::make_protocol(roster.syncs(), settings);
  const auto backlogs = plan_backlogs(roster, ledger, resident_);
  for (protocols::Start& start : starts_) {
    protocol->brief(ledger, start);
    start.link_key = circumstances.link_key;
    start.backlog = backlogs[start.rank];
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
  starts_[rank].channels = std::move(routing.channels[rank]);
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
  const Roster& roster = census_.roster();
  for (const Rank peer : start.direct_predecessors)
    start.direct_names.push_back(roster[peer].process.name);
  for (const protocols::DirectLink& each : start.direct_successors)
    start.direct_names.push_back(roster[each.link.peer].process.name);
  return start;
}

std::string Timekeeping::explain(const protocols::Verdict& verdict) const {
  const Federation& federation = census_.roster().federation();
  if (!verdict.fault) return rti::explain(*verdict.finding, federation, dooms_);
  const protocols::Fault& fault = *verdict.fault;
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
