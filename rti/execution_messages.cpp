// The part of an execution that answers its peers.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/check.hpp"
#include "rti/execution.hpp"
#include "rti/output/printable.hpp"

namespace tactus::rti {

using protocols::check;

// Whatever a stranger sends harms nobody. What a member gets wrong fails the run in its name.
void Execution::take(wire::Arrival&& arrival) {
  if (take_from_hla(arrival)) return;
  if (const auto rank = membership_.rank_of(arrival.peer)) {
    try {
      if (!arrival.message)
        throw protocols::BrokenInvariant("a message came, and " + arrival.defect);
      take_from_member(*rank, std::move(*arrival.message));
    } catch (const protocols::BrokenInvariant& error) {
      fail(fmt::format("{} broke the protocol: {}", roster_.list({*rank}), error.what()), {*rank});
    }
  } else if (!arrival.message) {
    server_.send(arrival.peer, protocols::Refusal{"a message came, and " + arrival.defect});
  } else if (membership_.launchers().contains(arrival.peer)) {
    if (const auto* exited = std::get_if<protocols::Exited>(&*arrival.message)) {
      take_from_launcher(arrival.peer, *exited);
    }
  } else if (observers_.contains(arrival.peer)) {
    if (const auto* order = std::get_if<protocols::Order>(&*arrival.message))
      take_order(arrival.peer, *order);
  } else if (const auto* hello = std::get_if<protocols::Hello>(&*arrival.message)) {
    hello->observer ? greet_observer(arrival.peer, *hello) : greet(arrival.peer, *hello);
  }
}

void Execution::greet(wire::Peer peer, const protocols::Hello& hello) {
  for (const std::string& name : hello.names) {
    auto objection = server_.objection_to_name(peer, name);
    if (!objection) continue;
    progress_.say(printable("Turned a federate away: " + *objection));
    server_.send(peer, protocols::Refusal{std::move(*objection)});
    return;
  }
  make_way_for(hello);
  if (auto reason =
          end_ && !is_awaited_back(hello) ? "the run is over" : membership_.admit(peer, hello)) {
    server_.send(peer, protocols::Refusal{std::move(*reason)});
  } else if (hello.launcher) {
    server_.send(peer, protocols::Probe{});
  } else if (hello.hla) {
    greet_hla(peer, hello);
  } else {
    const Rank rank = *membership_.rank_of(peer);
    stirred_at_[rank] = seconds_so_far();
    // An adapter says hello before its program has answered.
    if (roster_[rank].federate.kind != FederateKind::stdio) vacant_since_.erase(rank);
    server_.send(peer, roster_.welcome(rank));
  }
}

void Execution::take_from_member(Rank rank, protocols::Message&& message) {
  Membership::Member& member = membership_[rank];
  if (member.dismissed) {
    if (std::holds_alternative<protocols::Farewell>(message))
      server_.send(member.peer, protocols::Release{});
    return;
  }
  if (auto* detour = std::get_if<protocols::Detour>(&message))
    return pass_on(rank, std::move(*detour));
  check(member.stage != Stage::left, "nothing follows a farewell");
  if (auto* farewell = std::get_if<protocols::Farewell>(&message)) {
    check(end_ || (timekeeping_ && timekeeping_->coordinator().ledger()[rank].resigned),
          "a farewell follows a resignation or the end");
    if (timekeeping_)
      timekeeping_->coordinator().monitor().record_kept(std::exchange(farewell->kept, {}));
    take_farewell(rank, std::move(*farewell));
  } else if (auto* request = std::get_if<protocols::Request>(&message)) {
    take_request(rank, std::move(*request));
  } else if (end_ && (give_up_at_ || !is_away(rank))) {
    // It was sent before the end was known.
  } else if (auto* checkpoint = std::get_if<protocols::Checkpoint>(&message)) {
    check(recovery_.has_value(), "a checkpoint has been asked for");
    recovery_->on_checkpoint(rank, std::move(*checkpoint));
  } else if (auto* answer = std::get_if<protocols::Answer>(&message)) {
    check(timekeeping_.has_value(), "an answer follows the start");
    timekeeping_->coordinator().monitor().search().inquiry().on_answer(rank, std::move(*answer));
    requests_pending_ = true;
  } else if (auto* complaint = std::get_if<protocols::Complaint>(&message)) {
    fail(std::move(complaint->message), {}, true);
  } else {
    auto* declaration = std::get_if<protocols::Declaration>(&message);
    check(declaration != nullptr && member.stage == Stage::joined, "a federate keeps the order");
    take_declaration(rank, std::move(*declaration));
  }
}

void Execution::take_request(Rank rank, protocols::Request&& request) {
  check(timekeeping_.has_value() || end_, "a request follows the start");
  if (recovery_ && !give_up_at_) {
    check(membership_[rank].started && membership_[rank].stage == Stage::declared,
          "a request follows the start");
    const bool was_away = is_away(rank);
    if (was_away) ++steps_of_catching_up_;
    auto [counts, recap] = recovery_->on_request(rank, request);
    if (recap) server_.send(membership_[rank].peer, std::move(*recap));
    if (!counts) return;
    if (was_away && end_) server_.send(membership_[rank].peer, *end_);
  }
  // Of one that was sent before the end was known, only what the farewell will not repeat counts.
  if (end_ && timekeeping_)
    timekeeping_->coordinator().monitor().record_kept(request.committed.kept);
  if (end_) return;
  if (overflows(rank, request)) return;
  if (options_.trace != nullptr) options_.trace->add(std::move(request.committed.deliveries));
  note_request(rank, request);
  if (recorder_) recorder_->add(request.committed);
  timekeeping_->coordinator().on_request(rank, std::move(request));
  requests_pending_ = true;
  ++result_.stats.control_messages;
}

void Execution::pass_on(Rank rank, protocols::Detour detour) {
  const Rank to = std::exchange(detour.peer, rank);
  check(to < roster_.size() && roster_.has_direct_links(rank) && roster_.has_direct_links(to),
        "a detour belongs to a direct link");
  if (!membership_[to].started || membership_[to].stage == Stage::left || end_) return;
  if (!std::exchange(told_of_detour_, true)) {
    mishaps_.push_back(fmt::format(
        "{} did not reach {} directly, so the RTI carried that link and any others like it",
        roster_.list({rank}), roster_.list({to})));
  }
  server_.send(membership_[to].peer, std::move(detour));
}

void Execution::take_from_launcher(wire::Peer peer, const protocols::Exited& exited) {
  const std::vector<Rank>& ranks = membership_.launchers()[peer];
  for (const Rank rank : ranks) {
    if (roster_[rank].process.name == exited.name) note_exit(rank, exited.cause, exited.clean);
  }
  const bool all_gone = std::ranges::all_of(ranks, [&](Rank rank) {
    return membership_[rank].exited && membership_[rank].stage == Stage::left;
  });
  if (!all_gone || end_) return;
  server_.send(peer, protocols::Release{});
  membership_.launchers().erase(peer);
  idle_launchers_.push_back(peer);
}

}  // namespace tactus::rti
