#include "tests/simulation/network.hpp"

#include <algorithm>

#include "tests/simulation/running.hpp"
#include "tests/simulation/violation.hpp"

namespace tactus::simulation {
namespace {

// After these the clock moves and mail is not left to pile up, or optimism might thrash for ever.
constexpr std::uint64_t kStepsOfMalice = 100'000;

std::vector<protocols::Declaration> declarations_of(const Scenario& scenario, Rank ranks) {
  std::vector<protocols::Declaration> all;
  for (const Federate& federate : scenario.federates) {
    all.insert(all.end(), federate.processes, to_declaration(scenario, federate));
  }
  all.resize(ranks);
  return all;
}

bool is_retraction(const protocols::Item& item) {
  return item.certainty == protocols::Certainty::retraction;
}

// A session does that before it leaves, but a request may come here at any turn.
void finish_coasting(Process& process) {
  while (process.engine().ready() && process.engine().coasts()) process.run_call();
}

}  // namespace

Network::Network(const Scenario& scenario, const Trial& trial, Estate& estate, Sightings& sightings)
    : scenario_(scenario),
      trial_(trial),
      estate_(estate),
      sightings_(sightings),
      patience_(dice_.one_of({0, 50, 100})),
      turn_length_(dice_.one_of({0.0, 1e-4, 1e-2, 1e-2})),
      federation_(draw_federation()),
      roster_(federation_),
      timekeeping_(roster_, declarations_of(scenario, roster_.size()),
                   {.digest = true, .trace = true, .cores = 2}),
      coordinator_(timekeeping_.coordinator()),
      names_(estate.names ? *estate.names : estate.names.emplace(scenario, timekeeping_.kinds())),
      scheduler_(Dice(dice_.roll()), roster_.size()),
      nodes_(roster_.size()) {
  coordinator_.share_cores(dice_.one_of({1, 2, 100}));
  if (trial.faults != Faults::none) open_journal();
  for (Rank rank = 0; rank < roster_.size(); ++rank) {
    if (!roster_[rank].federate.joins_at && !roster_[rank].federate.function) join(rank);
  }
}

std::optional<FederatedResult> Network::run() && {
  try {
    while (const auto turn = next_turn()) {
      require(++estate_.steps < trial_.most_steps, "a run ends within its budget of steps");
      // What the RTI puts off for a while must come due in the end.
      clock_ += estate_.steps < kStepsOfMalice ? turn_length_ : std::max(turn_length_, 1e-4);
      take_turn(*turn);
      if (estate_.faults_left > 0 && strike(*turn)) return std::nullopt;
    }
  } catch (const protocols::Difference& difference) {
    audit(difference);
    return deviation();
  }
  require(coordinator_.verdict().has_value(), "a run does not hang");
  for (const Node& node : nodes_) {
    require(!node.process || !node.process->deviated_in_replay(),
            "a replay that differs is reported");
  }
  if (has_deviated()) return deviation();
  audit(*coordinator_.verdict());
  if (ends_early_) {
    sightings_.note("resumed with a later until", coordinator_.verdict()->status == Status::until);
    estate_.journal.abandon(false);
    return std::nullopt;
  }
  conclude(*coordinator_.verdict());
  return std::move(result_);
}

const Federate& Network::federate_of(Rank rank) const {
  return *std::ranges::find(scenario_.federates, roster_[rank].federate.name, &Federate::name);
}

void Network::join(Rank rank) {
  const bool late = federate_of(rank).joins_at.has_value();
  if (late) timekeeping_.accept_latecomer(rank, declaration_of(rank));
  protocols::Start start = timekeeping_.take_start(rank);
  if (late) coordinator_.admit(rank);
  if (!recovery_) return launch(rank, std::move(start));
  sightings_.note("late member resumed", late && recovery_->had_started(rank));
  sightings_.note("late join after a resume", late && !recovery_->had_started(rank) &&
                                                  past_.mark.decided != protocols::kBeforeTime);
  begin(rank, recovery_->start(declaration_of(rank), std::move(start)));
}

void Network::launch(Rank rank, protocols::Start start) {
  const protocols::Welcome welcome = roster_.welcome(rank);
  Node& node = nodes_[rank];
  node.direct = welcome.direct;
  node.process = std::make_unique<Process>(scenario_, federate_of(rank), names_, welcome,
                                           std::move(start), sightings_);
  if (welcome.optimism.memory_limit != 0)
    node.process->engine().allow_history(dice_.one_of({0, 1, 3000}));
}

std::optional<Turn> Network::next_turn() {
  for (Rank rank = 0; rank < nodes_.size(); ++rank) {
    const Node& node = nodes_[rank];
    if (!node.up.empty()) scheduler_.allow(Move::be_heard, rank);
    if (!node.questions.empty()) scheduler_.allow(Move::work, rank);
    if (node.life != Node::Life::alive) scheduler_.allow(Move::work, rank);
    if (node.farewell || !node.process) continue;
    if (node.putting_off && patience_ < 100) scheduler_.allow(Move::give_up, rank);
    if (node.started && !node.parcels.empty()) scheduler_.allow(Move::hear_peer, rank);
    // A pause that is as good as endless must not hold the run up.
    const bool held = node.pausing && federation_.sync_settings.elastic_scale > 1 &&
                      node.process->engine().permit().restraint == protocols::Restraint::elastic;
    const bool has_mail =
        estate_.steps >= kStepsOfMalice && node.started && (!node.down.empty() || !node.up.empty());
    if (!node.waiting && !held && !has_mail) scheduler_.allow(Move::work, rank);
    if (node.has_news) scheduler_.allow(Move::report, rank);
    if (node.started && !node.down.empty()) scheduler_.allow(Move::hear, rank);
  }
  if (undecided_) scheduler_.allow(Move::decide, 0);
  if (scheduler_.anything_allowed()) return scheduler_.pick();
  // The most patient wait until nothing else can happen.
  for (Rank rank = 0; rank < nodes_.size(); ++rank) {
    if (nodes_[rank].putting_off) scheduler_.allow(Move::give_up, rank);
  }
  return scheduler_.pick();
}

void Network::take_turn(Turn turn) {
  switch (turn.move) {
    case Move::work:
      if (nodes_[turn.rank].life != Node::Life::alive) return move_on(turn.rank);
      return nodes_[turn.rank].process ? work(nodes_[turn.rank]) : answer(turn.rank);
    case Move::report:
      return send_request(nodes_[turn.rank], Stance::running);
    case Move::hear:
      return hear(nodes_[turn.rank]);
    case Move::hear_peer:
      return hear_peer(nodes_[turn.rank]);
    case Move::give_up:
      return send_request(nodes_[turn.rank], Stance::waiting);
    case Move::be_heard:
      return take_message(turn.rank);
    case Move::decide:
      return decide();
  }
}

void Network::answer(Rank worker) {
  const protocols::AttributeValue argument = nodes_[worker].questions.front().arguments.at(0);
  nodes_[worker].questions.pop_front();
  if (coordinator_.verdict()) return;
  std::vector<double> numbers;
  if (const auto* number = std::get_if<double>(&argument)) numbers = {*number};
  if (const auto* vector = std::get_if<std::vector<double>>(&argument)) numbers = *vector;
  coordinator_.monitor().search().inquiry().on_answer(worker, {weigh(numbers), {}});
  undecided_ = true;
}

void Network::work(Node& node) {
  protocols::Engine& engine = node.process->engine();
  node.waiting = engine.awaits_recap();
  node.has_news = !node.waiting;
  if (!std::exchange(node.started, true)) return node.process->start_up();
  if (engine.ready()) return call_or_pause(node);
  if (!node.direct) return send_request(node, Stance::waiting);
  send_parcels(node);
  const bool has_news = engine.has_news(Stance::waiting);
  node.putting_off = has_news && engine.expects_peers() && dice_.percent(patience_);
  if (has_news && !node.putting_off) return send_request(node, Stance::waiting);
  node.waiting = true;
  node.has_news = false;
}

// A pause lasts until the process hears something, or has its next turn.
void Network::call_or_pause(Node& node) {
  protocols::Engine& engine = node.process->engine();
  if (engine.permit().restraint != protocols::Restraint::none && !engine.coasts() &&
      !engine.within_tag() && engine.error_potential() > 0 && !std::exchange(node.pausing, false)) {
    sightings_.note("pause");
    if (engine.has_news(Stance::pausing)) send_request(node, Stance::pausing);
    node.pausing = true;
    node.has_news = false;
    return;
  }
  if (dice_.percent(5)) engine.note_costs(dice_.one_of({0.0, 1.0, 100.0}), 1);
  node.process->run_call();
  while (recovery_ && engine.ready() && (engine.coasts() || engine.within_tag()))
    node.process->run_call();
}

void Network::send_parcels(Node& node) {
  for (protocols::Parcel& parcel : node.process->engine().take_parcels()) {
    sightings_.note(parcel.batch.items.empty() ? "null message" : "direct batch");
    nodes_[parcel.batch.peer].parcels[parcel.from].push_back(std::move(parcel));
  }
}

// The first link is favoured, so that the others starve.
void Network::hear_peer(Node& node) {
  const auto link =
      std::next(node.parcels.begin(), dice_.percent(60) ? 0 : dice_.below(node.parcels.size()));
  node.process->engine().on_parcel(link->second.front());
  link->second.pop_front();
  if (link->second.empty()) node.parcels.erase(link);
  node.process->perform_actions();
  node.waiting = node.pausing = node.putting_off = false;
  node.has_news = true;
}

void Network::send_request(Node& node, Stance stance) {
  const bool waiting = stance == Stance::waiting;
  protocols::Engine& engine = node.process->engine();
  const Request& request = std::get<Request>(node.up.emplace_back(engine.request(stance)));
  if (node.direct) send_parcels(node);
  node.waiting = waiting;
  node.has_news = node.putting_off = false;
  if (waiting && request.needs_decided != protocols::kBeforeTime) sightings_.note("backlog wait");
  if (waiting && request.saturated) sightings_.note("history full");
  sightings_.note("sends withheld",
                  request.withheld != protocols::kNever && !engine.permit().risk_free);
  sightings_.note("out of memory", waiting && engine.out_of_memory());
  if (!request.committed.resigned) return;
  sightings_.note("resignation");
  finish_coasting(*node.process);
  node.farewell = engine.farewell(protocols::kBeforeTime);
}

void Network::hear(Node& node) {
  if (node.line && !node.line->carry(Line::down, node.down.size())) return;
  protocols::Engine& engine = node.process->engine();
  if (const auto* end = std::get_if<protocols::End>(&node.down.front())) {
    finish_coasting(*node.process);
    if (end->status != Status::failed) engine.go_back_to(end->time);
    node.farewell =
        end->status == Status::failed ? protocols::Farewell{} : engine.farewell(end->time);
  } else if (auto* recap = std::get_if<protocols::Recap>(&node.down.front())) {
    node.process->take(std::move(*recap));
  } else {
    const protocols::Tag before = engine.permit().horizon;
    engine.on_grant(std::move(std::get<Grant>(node.down.front())));
    sightings_.note("horizon went back", recovery_ && engine.permit().horizon < before);
  }
  node.down.pop_front();
  node.process->perform_actions();
  if (engine.owes_checkpoint()) node.up.emplace_back(engine.checkpoint(node.process->archive()));
  node.waiting = node.pausing = node.putting_off = false;
  node.has_news = true;
}

void Network::take_message(Rank rank) {
  if (nodes_[rank].line && !nodes_[rank].line->carry(Line::up, nodes_[rank].up.size())) return;
  auto message = std::move(nodes_[rank].up.front());
  nodes_[rank].up.pop_front();
  if (auto* request = std::get_if<Request>(&message))
    return take_request(rank, std::move(*request));
  auto& checkpoint = std::get<protocols::Checkpoint>(message);
  sightings_.note(checkpoint.declined ? "checkpoint declined" : "checkpoint");
  if (!coordinator_.verdict()) recovery_->on_checkpoint(rank, std::move(checkpoint));
}

void Network::take_request(Rank rank, Request request) {
  if (recovery_ && !passes_recovery(rank, request)) return;
  if (coordinator_.verdict()) return coordinator_.monitor().record_kept(request.committed.kept);
  for (const protocols::Delivery& delivery : request.committed.deliveries) {
    auto& received = estate_.received[names_.actor(delivery.receiver)];
    require(delivery.position == received.size(), "a receiver's events commit in their order");
    received.push_back({to_moment(delivery.call), to_moment(delivery.tag),
                        names_.actor(delivery.sender), to_input(delivery.input),
                        word_of(delivery.payload_start.bytes)});
  }
  // Brief permits are merged and long ones are cut, so there must be both.
  if (rank % 2 == 1) request.effort.busy = clock_;
  coordinator_.on_request(rank, std::move(request));
  undecided_ = true;
}

void Network::decide() {
  undecided_ = false;
  if (coordinator_.verdict()) return;
  do {
    if (recovery_) recovery_->plan(static_cast<protocols::Seconds>(estate_.steps));
    for (auto& [rank, grant] : coordinator_.decide(clock_)) {
      inspect(rank, grant);
      sabotage(grant);
      nodes_[rank].down.emplace_back(std::move(grant));
    }
    undecided_ = coordinator_.has_more();
  } while (!undecided_ && save_if_held());
  for (auto& [worker, question] : coordinator_.monitor().search().inquiry().take_questions()) {
    nodes_[worker].questions.push_back(std::move(question));
  }
  take_choices_and_latecomers();
  close_links_of_released();
  if (coordinator_.verdict()) return announce_end();
  if (recovery_ && dice_.percent(estate_.marking)) recovery_->mark();
}

void Network::take_choices_and_latecomers() {
  for (const Rank rank : coordinator_.awaited()) {
    if (nodes_[rank].life == Node::Life::tardy) continue;
    sightings_.note("late join");
    join(rank);
  }
  for (const protocols::Choice& choice : coordinator_.take_choices()) {
    sightings_.note("auto chose " + choice.sync);
  }
}

// One that catches up must finish that first, unless the run has failed.
void Network::announce_end() {
  const protocols::Verdict& verdict = *coordinator_.verdict();
  if (recovery_) recovery_->close();
  for (Rank rank = 0; rank < nodes_.size(); ++rank) {
    Node& node = nodes_[rank];
    if (verdict.status == Status::failed && (is_away(rank) || node.life != Node::Life::alive))
      node = {};
    if (!is_away(rank)) node.down.emplace_back(protocols::End{verdict.status, verdict.time, {}});
  }
}

// What is still on its way when its sender leaves is lost.
void Network::close_links_of_released() {
  for (Rank rank = 0; rank < nodes_.size(); ++rank) {
    const protocols::Account& account = coordinator_.ledger()[rank];
    if (!account.resigned || account.unreceived > 0) continue;
    for (Node& node : nodes_) node.parcels.erase(rank);
  }
}

void Network::inspect(Rank rank, const Grant& grant) {
  if (grant.permit && coordinator_.ledger()[rank].next != protocols::kNever) {
    require(std::max(grant.permit->horizon, grant.permit->limit).time != protocols::kEndOfTime,
            "the horizon of a member with work is finite");
  }
  std::size_t bytes = 0;
  for (const protocols::Batch& batch : grant.batches) {
    bytes += batch.payloads.size();
    if (std::ranges::any_of(batch.items, is_retraction)) sightings_.note("anti-message");
  }
  if (grant.permit) return;
  // Events go without a permit when the RTI holds too many, and when `until` has passed.
  sightings_.note(bytes > (1 << 20) ? "bulk forwarded" : "events forwarded");
}

void Network::sabotage(Grant& grant) {
  if (trial_.sabotage == Sabotage::horizon_one_tick_too_far && grant.permit) {
    grant.permit->horizon.time = add(grant.permit->horizon.time, protocols::Ticks{1});
  }
  if (trial_.sabotage != Sabotage::anti_message_dropped) return;
  for (protocols::Batch& batch : grant.batches) {
    const auto item = std::ranges::find_if(batch.items, is_retraction);
    if (item != batch.items.end() && !std::exchange(dropped_, true)) batch.items.erase(item);
  }
}

FederatedResult run_federation(const Scenario& scenario, const Trial& trial, Sightings& sightings) {
  for (Estate estate(scenario, trial, sightings);;) {
    if (auto result = Network(scenario, trial, estate, sightings).run()) return std::move(*result);
  }
}

}  // namespace tactus::simulation
