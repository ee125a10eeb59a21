// The part of a simulated run that looks at how it has ended.
#include <algorithm>

#include "tests/simulation/running.hpp"
#include "tests/simulation/violation.hpp"

namespace tactus::simulation {

using Finish = protocols::StopSettings::Finish;

void Network::audit(const protocols::Verdict& verdict) {
  for (const Node& node : nodes_) {
    if (!node.process) continue;
    node.process->engine().reached(verdict.time);
    node.process->perform_actions();
    if (verdict.status != Status::failed) node.process->engine().go_back_to(verdict.time);
    const bool overran = node.process->latest_call() > count(verdict.time);
    sightings_.note("overrun", overran);
    const bool gave_up = verdict.status == Status::failed && !verdict.fault;
    require(!overran || node.process->federate().overrun || gave_up,
            "a federate that must not overrun makes no call after the stop");
    require(!overran || verdict.status != Status::stopped ||
                federation_.stop.finish != Finish::prospective ||
                node.process->federate().can_roll_back,
            "no call that stands is after a prospective stop");
    // One that resigns leaves at once, with whatever it has saved since.
    require(verdict.status != Status::quiescent || node.process->engine().resigned() ||
                !node.process->holds_needless_snapshots(),
            "no snapshot outlives a quiescent run, but one to spare an actor's next save");
  }
  require(!verdict.fault || !verdict.fault->runaway || !verdict.cycle.empty(),
          "a runaway cycle is laid at someone's door");
}

void Network::conclude(const protocols::Verdict& verdict) {
  result_.received = std::move(estate_.received);
  constexpr std::array kStatuses{"stopped", "until", "quiescent", "interrupted", "failed"};
  result_.status = kStatuses.at(static_cast<std::size_t>(verdict.status));
  result_.time = count(verdict.time);
  result_.gave_up = verdict.status == Status::failed && !verdict.fault;
  if (result_.gave_up) return;
  result_.ran_on = federation_.stop.finish == Finish::prospective;
  if (verdict.finding) {
    result_.held_at = count(verdict.finding->time);
    result_.by_formula =
        federation_.conditions[verdict.finding->conditions.back()].name == "formula";
  }
  Moment last{result_.time, std::numeric_limits<int>::max()};
  if (const auto& fault = verdict.fault) {
    last = to_moment(fault->tag);
    result_.failure = {last, names_.actor(fault->who), timekeeping_.explain(verdict)};
  }
  for (auto& received : result_.received) {
    std::erase_if(received, [&](const Received& event) { return event.call > last; });
  }
  for (const Node& node : nodes_) {
    if (node.farewell) coordinator_.monitor().record_kept(node.farewell->kept);
  }
  note_counters();
  if (federation_.stop.finish != Finish::dissociative && !federation_.conditions.empty())
    take_steps();
  for (const protocols::Outcome& outcome : coordinator_.monitor().measures(true)) {
    const bool unknown = std::holds_alternative<std::monostate>(outcome);
    result_.measures.push_back(unknown ? std::nullopt : std::optional(std::get<double>(outcome)));
  }
  require_actions_match_events(last);
  protocols::Tally tally;
  for (const Node& node : nodes_) {
    if (node.process) tally += node.farewell.value().tally_at(verdict.time);
  }
  result_.delivered = tally.delivered;
  result_.sent = tally.sent;
  result_.digest = tally.digest;
}

void Network::note_counters() {
  for (const auto& [name, figure] : coordinator_.counters()) {
    if (name == "fetches" || name.starts_with("evaluations"))
      sightings_.note(name, std::get<std::uint64_t>(figure) > 0);
  }
}

void Network::take_steps() {
  result_.steps.resize(scenario_.actors.size());
  for (const Node& node : nodes_) {
    if (!node.process) continue;
    const std::vector<protocols::Id>& actors = node.process->engine().directory().actors();
    for (protocols::ActorIndex actor = 0; actor < actors.size(); ++actor) {
      result_.steps[names_.actor(actors[actor])] += node.process->steps_of(actor);
    }
  }
}

// Each event has an action that logs it.
void Network::require_actions_match_events(Moment last) const {
  for (const Node& node : nodes_) {
    if (!node.process || !node.process->acts()) continue;
    std::map<int, std::size_t> logged;
    for (const auto& [call, actor, word] : node.process->log()) {
      require(call.time <= last.time, "no side effect is performed past the stop");
      if (call > last) continue;
      const auto& received = result_.received[actor];
      const std::size_t position = logged[actor]++;
      require(position < received.size() && received[position].word == word,
              "side effects are those of the committed events, once each and in order");
    }
    for (const protocols::Id id : node.process->engine().directory().actors()) {
      const int actor = names_.actor(id);
      require(protocols::is_created(id.number) || logged[actor] == result_.received[actor].size(),
              "no side effect is lost");
    }
  }
}

// What it does once it has caught up may be undone, so only its replay has one first difference.
void Network::audit(const protocols::Difference& difference) const {
  require(trial_.faults == Faults::fickle, "a model that repeats itself is not accused");
  const Process* process = nodes_[difference.rank].process.get();
  require(process != nullptr && process->first_deviation().has_value(),
          "a difference is laid at the door of one that has deviated");
  sightings_.note(is_away(difference.rank) ? "difference in a replay"
                                           : "difference after a replay");
  if (!process->deviated_in_replay()) return;
  require(to_moment(difference.call) == process->first_deviation() &&
              std::holds_alternative<protocols::Difference::Pair<protocols::Letter>>(
                  difference.subject),
          "the first difference is the one reported");
}

bool Network::has_deviated() const {
  return std::ranges::any_of(
      nodes_, [](const Node& node) { return node.process && node.process->first_deviation(); });
}

FederatedResult Network::deviation() {
  FederatedResult result;
  result.deviated = true;
  return result;
}

}  // namespace tactus::simulation
