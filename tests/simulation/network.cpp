#include "tests/simulation/network.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <variant>

#include "rti/time/timekeeping.hpp"
#include "tests/simulation/process.hpp"
#include "tests/simulation/scheduler.hpp"
#include "tests/simulation/variants.hpp"
#include "tests/simulation/violation.hpp"

namespace tactus::simulation {
namespace {

using protocols::Grant;
using protocols::Rank;
using protocols::Request;
using protocols::Stance;
using protocols::Status;
using Finish = protocols::StopSettings::Finish;

// A process and its links.
struct Node {
  std::unique_ptr<Process> process;                       // Null until it has joined.
  std::map<Rank, std::deque<protocols::Parcel>> parcels;  // By sender. None is empty.
  bool direct = false;
  bool putting_off = false;  // It waits for a peer, and has not told the RTI.
  std::deque<Request> up;
  std::deque<std::variant<Grant, protocols::End>> down;
  bool started = false;
  bool waiting = false;
  bool pausing = false;
  bool has_news = false;  // Something has happened since its last request.
  std::optional<protocols::Farewell> farewell;
  std::deque<protocols::Question> questions;  // For a function's worker, which has no process.
};

std::vector<protocols::Declaration> declarations_of(const Scenario& scenario, Rank ranks) {
  std::vector<protocols::Declaration> all;
  for (const Federate& federate : scenario.federates) {
    all.insert(all.end(), federate.processes, to_declaration(scenario, federate));
  }
  all.resize(ranks);
  return all;
}

Dice dice_for(const Scenario& scenario, const Trial& trial) {
  Dice dice(scenario.seed);
  for (const char letter : trial.sync) dice.stir(letter);
  return dice;
}

bool is_retraction(const protocols::Item& item) {
  return item.certainty == protocols::Certainty::retraction;
}

class Network {
 public:
  Network(const Scenario& scenario, const Trial& trial, Sightings& sightings)
      : scenario_(scenario),
        trial_(trial),
        sightings_(sightings),
        dice_(dice_for(scenario, trial)),
        patience_(dice_.one_of({0, 50, 100})),
        turn_length_(dice_.one_of({0.0, 1e-4, 1e-2, 1e-2})),
        federation_(draw_variant(scenario, trial, dice_)),
        roster_(federation_),
        timekeeping_(roster_, declarations_of(scenario, roster_.size()),
                     {.digest = true, .trace = true, .cores = 2}),
        coordinator_(timekeeping_.coordinator()),
        names_(scenario, timekeeping_.kinds()),
        scheduler_(Dice(dice_.roll()), roster_.size()),
        nodes_(roster_.size()) {
    for (Rank rank = 0; rank < roster_.size(); ++rank) {
      if (!roster_[rank].federate.joins_at && !roster_[rank].federate.function) join(rank);
    }
    result_.received.resize(scenario.actors.size());
  }

  FederatedResult run() && {
    for (std::uint64_t steps = 0; const auto turn = next_turn(); ++steps) {
      require(steps < trial_.most_steps, "a run ends within its budget of steps");
      clock_ += turn_length_;
      take_turn(*turn);
    }
    require(coordinator_.verdict().has_value(), "a run does not hang");
    audit(*coordinator_.verdict());
    conclude(*coordinator_.verdict());
    return std::move(result_);
  }

 private:
  void join(Rank rank) {
    const Federate& federate =
        *std::ranges::find(scenario_.federates, roster_[rank].federate.name, &Federate::name);
    const protocols::Welcome welcome = roster_.welcome(rank);
    if (federate.joins_at) timekeeping_.accept_latecomer(rank, to_declaration(scenario_, federate));
    nodes_[rank].direct = welcome.direct;
    nodes_[rank].process = std::make_unique<Process>(scenario_, federate, names_, welcome,
                                                     timekeeping_.take_start(rank), sightings_);
    protocols::Engine& engine = nodes_[rank].process->engine();
    if (welcome.optimism.memory_limit != 0) engine.allow_history(dice_.one_of({0, 1, 3000}));
  }

  std::optional<Turn> next_turn() {
    for (Rank rank = 0; rank < nodes_.size(); ++rank) {
      const Node& node = nodes_[rank];
      if (!node.up.empty()) scheduler_.allow(Move::be_heard, rank);
      if (!node.questions.empty()) scheduler_.allow(Move::work, rank);
      if (node.farewell || !node.process) continue;
      if (node.putting_off && patience_ < 100) scheduler_.allow(Move::give_up, rank);
      if (node.started && !node.parcels.empty()) scheduler_.allow(Move::hear_peer, rank);
      // A pause that is as good as endless must not hold the run up.
      const bool held = node.pausing && federation_.sync_settings.elastic_scale > 1 &&
                        node.process->engine().permit().restraint == protocols::Restraint::elastic;
      if (!node.waiting && !held) scheduler_.allow(Move::work, rank);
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

  void take_turn(Turn turn) {
    switch (turn.move) {
      case Move::work:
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
        return take_request(turn.rank);
      case Move::decide:
        return decide();
    }
  }

  void answer(Rank worker) {
    const protocols::AttributeValue argument = nodes_[worker].questions.front().arguments.at(0);
    nodes_[worker].questions.pop_front();
    if (coordinator_.verdict()) return;
    std::vector<double> numbers;
    if (const auto* number = std::get_if<double>(&argument)) numbers = {*number};
    if (const auto* vector = std::get_if<std::vector<double>>(&argument)) numbers = *vector;
    coordinator_.monitor().search().inquiry().on_answer(worker, {weigh(numbers), {}});
    undecided_ = true;
  }

  void work(Node& node) {
    node.has_news = true;
    if (!std::exchange(node.started, true)) return node.process->start_up();
    protocols::Engine& engine = node.process->engine();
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
  void call_or_pause(Node& node) {
    protocols::Engine& engine = node.process->engine();
    if (engine.permit().restraint != protocols::Restraint::none && !engine.coasts() &&
        engine.error_potential() > 0 && !std::exchange(node.pausing, false)) {
      sightings_.note("pause");
      if (engine.has_news(Stance::pausing)) send_request(node, Stance::pausing);
      node.pausing = true;
      node.has_news = false;
      return;
    }
    if (dice_.percent(5)) engine.note_costs(dice_.one_of({0.0, 1.0, 100.0}), 1);
    node.process->run_call();
  }

  void send_parcels(Node& node) {
    for (protocols::Parcel& parcel : node.process->engine().take_parcels()) {
      sightings_.note(parcel.batch.items.empty() ? "null message" : "direct batch");
      nodes_[parcel.batch.peer].parcels[parcel.from].push_back(std::move(parcel));
    }
  }

  // The first link is favoured, so that the others starve.
  void hear_peer(Node& node) {
    const auto link =
        std::next(node.parcels.begin(), dice_.percent(60) ? 0 : dice_.below(node.parcels.size()));
    node.process->engine().on_parcel(link->second.front());
    link->second.pop_front();
    if (link->second.empty()) node.parcels.erase(link);
    node.process->perform_actions();
    node.waiting = node.pausing = node.putting_off = false;
    node.has_news = true;
  }

  void send_request(Node& node, Stance stance) {
    const bool waiting = stance == Stance::waiting;
    protocols::Engine& engine = node.process->engine();
    const Request& request = node.up.emplace_back(engine.request(stance));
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
    node.farewell = engine.farewell(protocols::kBeforeTime);
  }

  void hear(Node& node) {
    protocols::Engine& engine = node.process->engine();
    if (const auto* end = std::get_if<protocols::End>(&node.down.front())) {
      if (end->status != Status::failed) engine.go_back_to(end->time);
      node.farewell =
          end->status == Status::failed ? protocols::Farewell{} : engine.farewell(end->time);
    } else {
      engine.on_grant(std::get<Grant>(node.down.front()));
    }
    node.down.pop_front();
    node.process->perform_actions();
    node.waiting = node.pausing = node.putting_off = false;
    node.has_news = true;
  }

  void take_request(Rank rank) {
    Request request = std::move(nodes_[rank].up.front());
    nodes_[rank].up.pop_front();
    if (coordinator_.verdict()) return coordinator_.monitor().record_kept(request.committed.kept);
    for (const protocols::Delivery& delivery : request.committed.deliveries) {
      auto& received = result_.received[names_.actor(delivery.receiver)];
      require(delivery.position == received.size(), "a receiver's events commit in their order");
      received.push_back({to_moment(delivery.call), to_moment(delivery.tag),
                          names_.actor(delivery.sender), to_input(delivery.input),
                          word_of(delivery.payload_start.bytes)});
    }
    coordinator_.on_request(rank, std::move(request));
    undecided_ = true;
  }

  void decide() {
    for (auto& [rank, grant] : coordinator_.decide(clock_)) {
      inspect(rank, grant);
      sabotage(grant);
      nodes_[rank].down.emplace_back(std::move(grant));
    }
    undecided_ = coordinator_.has_more();
    for (auto& [worker, question] : coordinator_.monitor().search().inquiry().take_questions()) {
      nodes_[worker].questions.push_back(std::move(question));
    }
    for (const Rank rank : coordinator_.awaited()) {
      sightings_.note("late join");
      join(rank);
      coordinator_.admit(rank);
    }
    for (const protocols::Choice& choice : coordinator_.take_choices()) {
      sightings_.note("auto chose " + choice.sync);
    }
    close_links_of_released();
    if (const auto& verdict = coordinator_.verdict()) {
      for (Node& node : nodes_) {
        node.down.emplace_back(protocols::End{verdict->status, verdict->time, {}});
      }
    }
  }

  // What is still on its way when its sender leaves is lost.
  void close_links_of_released() {
    for (Rank rank = 0; rank < nodes_.size(); ++rank) {
      const protocols::Account& account = coordinator_.ledger()[rank];
      if (!account.resigned || account.unreceived > 0) continue;
      for (Node& node : nodes_) node.parcels.erase(rank);
    }
  }

  void inspect(Rank rank, const Grant& grant) {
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

  void sabotage(Grant& grant) {
    if (trial_.sabotage == Sabotage::horizon_one_tick_too_far && grant.permit) {
      grant.permit->horizon.time = add(grant.permit->horizon.time, protocols::Ticks{1});
    }
    if (trial_.sabotage != Sabotage::anti_message_dropped) return;
    for (protocols::Batch& batch : grant.batches) {
      const auto item = std::ranges::find_if(batch.items, is_retraction);
      if (item != batch.items.end() && !std::exchange(dropped_, true)) batch.items.erase(item);
    }
  }

  void audit(const protocols::Verdict& verdict) {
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

  void conclude(const protocols::Verdict& verdict) {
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

  void note_counters() {
    for (const auto& [name, figure] : coordinator_.counters()) {
      if (name == "fetches" || name.starts_with("evaluations"))
        sightings_.note(name, std::get<std::uint64_t>(figure) > 0);
    }
  }

  void take_steps() {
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
  void require_actions_match_events(Moment last) const {
    for (const Node& node : nodes_) {
      if (!node.process) continue;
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

  const Scenario& scenario_;
  const Trial& trial_;
  Sightings& sightings_;
  Dice dice_;
  int patience_;  // The chance that a process puts off a request, when it may.
  // So that some runs are long enough for trials, and in some no time passes at all.
  protocols::Seconds turn_length_;
  protocols::Seconds clock_ = 0;
  rti::Federation federation_;
  rti::Roster roster_;
  rti::Timekeeping timekeeping_;
  protocols::Coordinator& coordinator_;
  Names names_;
  Scheduler scheduler_;
  std::vector<Node> nodes_;
  bool undecided_ = false;
  bool dropped_ = false;
  FederatedResult result_;
};

}  // namespace

FederatedResult run_federation(const Scenario& scenario, const Trial& trial, Sightings& sightings) {
  return Network(scenario, trial, sightings).run();
}

}  // namespace tactus::simulation
