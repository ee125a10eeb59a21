// The part of a simulated run in which processes and the RTI die, and are brought back.
#include <algorithm>

#include "tests/simulation/running.hpp"
#include "tests/simulation/variants.hpp"
#include "tests/simulation/violation.hpp"

namespace tactus::simulation {
namespace {

using protocols::kBeforeTime;
using protocols::Ticks;

Dice dice_for(const Scenario& scenario, const Trial& trial) {
  Dice dice(scenario.seed);
  for (const char letter : trial.sync) dice.stir(letter);
  return dice;
}

// Its records may end sooner than its journal, though never before a checkpoint.
protocols::Past look_back(Estate& estate, Sightings& sightings) {
  protocols::Past past = protocols::survey(*estate.journal.read());
  if (estate.dice.percent(15)) {
    Ticks least = kBeforeTime;
    for (const auto& [rank, member] : past.members) least = std::max(least, member.whole_from);
    const Ticks recorded =
        std::max(least, Ticks{count(past.mark.decided) - estate.dice.between(1, 20)});
    sightings.note("records behind the journal", recorded < past.mark.decided);
    past = protocols::survey(*estate.journal.read(), recorded);
  }
  rewind(estate.journal, past);
  for (auto& received : estate.received) {
    std::erase_if(received, [&](const Received& event) {
      return event.call.time > count(past.mark.decided);
    });
  }
  sightings.note(past.mark.decided == kBeforeTime ? "resumed from the start" : "resumed");
  sightings.note("resumed again", estate.lives > 2);
  return past;
}

}  // namespace

Estate::Estate(const Scenario& scenario, const Trial& trial, Sightings& sightings)
    : dice(dice_for(scenario, trial)),
      received(scenario.actors.size()),
      journal(Dice(~scenario.seed), sightings),
      saving(scenario.federates.size()) {
  if (trial.faults == Faults::none) return;
  const int savers = dice.one_of({0, 50, 100, 100});
  for (Saving& each : saving) {
    using enum Saving;
    if (dice.percent(savers))
      each = dice.one_of({always, always, always, now_and_then, until_it_acts});
  }
  checkpoint_period = dice.one_of({3, 30, 300}) * (scenario.heavy ? 30 : 1);
  marking = dice.one_of({2, 30, 100});
  faults_left = dice.one_of({1, 2, 4, scenario.heavy ? 4 : 12});
  between_faults = dice.one_of<std::uint64_t>({10, 30, 100, 300}) * (scenario.heavy ? 30 : 1);
  const Time length = scenario.heavy ? trial.length : std::min<Time>(trial.length, 40);
  if (dice.percent(65)) calm_until = scenario.start + static_cast<Time>(dice.below(length + 1));
  if (trial.faults == Faults::crashes) killing_rti = dice.one_of({0, 20, 50, 100});
}

rti::Federation Network::draw_federation() {
  if (trial_.faults == Faults::none) return draw_variant(scenario_, trial_, dice_);
  Trial trial = trial_;
  if (++estate_.lives > 1) {
    past_ = look_back(estate_, sightings_);
    if (dice_.percent(50)) trial.sync = draw_journaled_sync(scenario_, dice_);
    sightings_.note("resumed under another protocol", trial.sync != trial_.sync);
  }
  rti::Federation federation = draw_variant(scenario_, trial, dice_);
  federation.journal = true;
  federation.direct_routing = false;
  federation.stop = estate_.stop.emplace(estate_.stop.value_or(federation.stop));

  const Time reached = std::max(scenario_.start, count(past_.mark.decided));
  const Time until =
      reached + static_cast<Time>(dice_.below(std::min<Time>(trial_.length, 5000) + 1));
  ends_early_ = estate_.faults_left > 0 && !federation.stop.gives_up &&
                until < scenario_.until.value_or(kForever) &&
                dice_.percent(estate_.killing_rti / 3);
  if (ends_early_) {
    --estate_.faults_left;
    federation.until = Ticks{until};
  }
  return federation;
}

void Network::open_journal() {
  recovery_.emplace(coordinator_, estate_.journal, estate_.checkpoint_period, past_);
  for (Rank rank = 0; rank < nodes_.size(); ++rank) {
    if (roster_[rank].federate.joins_at && dice_.percent(50)) nodes_[rank].life = Node::Life::tardy;
  }
}

protocols::Declaration Network::declaration_of(Rank rank) const {
  const Federate& federate = federate_of(rank);
  protocols::Declaration declaration = to_declaration(scenario_, federate);
  declaration.can_checkpoint =
      estate_.saving[&federate - scenario_.federates.data()] != Saving::never;
  return declaration;
}

void Network::begin(Rank rank, protocols::Recovery::Beginning beginning) {
  launch(rank, std::move(beginning.start));
  Node& node = nodes_[rank];
  node.process->save_when(estate_.saving[&federate_of(rank) - scenario_.federates.data()]);
  if (dice_.percent(40)) node.line = std::make_unique<Line>(Dice(dice_.roll()), sightings_);
  if (!beginning.recap) return;
  node.down.emplace_back(std::move(*beginning.recap));
  if (trial_.faults != Faults::fickle || has_deviated()) return;
  // From its next call on, it gets through its replay.
  const Time early = static_cast<Time>(dice_.below(std::min<Time>(trial_.length, 20) + 1));
  const Time next = count(coordinator_.ledger()[rank].next.time);
  node.process->deviate_from(dice_.percent(50) ? scenario_.start + early : next);
}

// True if it is the RTI that has died.
bool Network::strike(Turn turn) {
  if (count(coordinator_.progress()) < estate_.calm_until && !coordinator_.verdict()) return false;
  if (dice_.below(estate_.between_faults) < 2) drop_connections();
  const bool delicate = is_delicate(turn.rank);
  if (dice_.below(estate_.between_faults / (delicate ? 5 : 1)) != 0) return false;
  // A second successor would be held against the first.
  --estate_.faults_left;
  if (has_deviated()) return false;
  if (dice_.percent(estate_.killing_rti)) {
    die();
    return true;
  }
  if (coordinator_.verdict() && coordinator_.verdict()->status == Status::failed) return false;
  crash(delicate ? turn.rank : static_cast<Rank>(dice_.below(nodes_.size())));
  if (!dice_.percent(20)) return false;
  for (Rank rank = 0; rank < nodes_.size(); ++rank) {
    if (dice_.percent(60)) crash(rank);
  }
  return false;
}

bool Network::is_delicate(Rank rank) const {
  const Node& node = nodes_[rank];
  return node.farewell || (node.process && federate_of(rank).joins_at) ||
         (!node.up.empty() && !std::holds_alternative<Request>(node.up.back())) ||
         coordinator_.ledger()[rank].uncommitted < coordinator_.ledger().gvt();
}

void Network::drop_connections() {
  for (Node& node : nodes_) {
    if (!node.line || dice_.percent(50)) continue;
    sightings_.note("connection dropped");
    node.line->drop(node.up.size(), node.down.size());
  }
}

// Some of what it has sent may still arrive.
void Network::crash(Rank rank) {
  Node& node = nodes_[rank];
  if (!node.process && node.life != Node::Life::vacant) return;
  const protocols::Account& account = coordinator_.ledger()[rank];
  const auto is_checkpoint = [](const auto& message) { return message.index() == 1; };
  sightings_.note("crash");
  sightings_.note("crash in start-up", node.process && !node.started);
  sightings_.note("crash while speculating", account.uncommitted != protocols::kNever);
  sightings_.note("crash while catching up", node.process && is_away(rank));
  sightings_.note("crash in a checkpoint", std::ranges::any_of(node.up, is_checkpoint));
  sightings_.note("crash after resigning", account.resigned);
  sightings_.note("crash after the verdict", coordinator_.verdict().has_value());
  sightings_.note("crash of a late member", federate_of(rank).joins_at.has_value());
  sightings_.note("crash while another is dead",
                  std::ranges::count(nodes_, Node::Life::dead, &Node::life) > 0);
  auto up = std::move(node.up);
  up.resize(dice_.below(up.size() + 1));
  node = {};
  node.up = std::move(up);
  node.life = Node::Life::dead;
}

void Network::move_on(Rank rank) {
  const Node::Life life = std::exchange(nodes_[rank], {}).life;
  if (life == Node::Life::vacant)
    return begin(rank, recovery_->start_again(rank, declaration_of(rank)));
  if (life == Node::Life::tardy) {
    undecided_ = true;
    return;
  }
  recovery_->lose(rank);
  nodes_[rank].life = Node::Life::vacant;
  // The RTI need not decide after a loss, but may.
  undecided_ = undecided_ || dice_.percent(50);
}

void Network::die() {
  sightings_.note("RTI died after the verdict", coordinator_.verdict().has_value());
  sightings_.note("RTI died while catching up", std::ranges::any_of(nodes_, [](const Node& node) {
                    return node.process && node.process->engine().awaits_recap();
                  }));
  const int lot = dice_.between(0, 2);
  if (lot == 0 && !coordinator_.verdict()) {
    sightings_.note("interrupted");
    coordinator_.interrupt();
    recovery_->close();
  }
  estate_.journal.abandon(lot == 2);
}

bool Network::passes_recovery(Rank rank, Request& request) {
  const auto& verdict = coordinator_.verdict();
  if (verdict && verdict->status == Status::failed) return false;
  const bool was_away = is_away(rank);
  auto [counts, recap] = recovery_->on_request(rank, request);
  if (recap) nodes_[rank].down.emplace_back(std::move(*recap));
  if (counts && was_away && verdict)
    nodes_[rank].down.emplace_back(protocols::End{verdict->status, verdict->time, {}});
  return counts;
}

bool Network::save_if_held() {
  if (!recovery_ || !coordinator_.is_held()) return false;
  for (Rank rank = 0; rank < nodes_.size(); ++rank) {
    require(!coordinator_.ledger()[rank].present() ||
                recovery_->start_of(rank).time <= coordinator_.decided(),
            "a checkpoint holds nothing of a later start-up");
  }
  recovery_->mark();
  recovery_->save(static_cast<protocols::Seconds>(estate_.steps));
  return true;
}

}  // namespace tactus::simulation
