#include "tests/simulation/process.hpp"

#include <algorithm>
#include <cstring>
#include <set>

#include "tests/simulation/violation.hpp"

namespace tactus::simulation {

using protocols::ActorIndex;
using protocols::Snapshot;
using protocols::Ticks;

std::uint64_t word_of(std::string_view payload) {
  std::uint64_t word = 0;
  require(payload.size() >= sizeof word, "a payload arrives whole");
  std::memcpy(&word, payload.data(), sizeof word);
  return word;
}

Process::Process(const Scenario& scenario, const Federate& federate, Names& names,
                 const protocols::Welcome& welcome, protocols::Start start, Sightings& sightings)
    : scenario_(scenario),
      federate_(federate),
      names_(names),
      sightings_(sightings),
      engine_(welcome, {welcome, std::move(start), to_placements(scenario, federate)},
              federate.can_roll_back ? static_cast<StateStore*>(this) : nullptr),
      states_(engine_.directory().actors().size()),
      halted_(states_.size()),
      checkpoints_every_call_(welcome.optimism.checkpoint_interval == 1),
      replays_(engine_.awaits_recap()) {
  sightings_.note("empty process", states_.empty());
}

void Process::start_up() {
  // Created entities have no start-up.
  for (ActorIndex actor = 0, first_created = states_.size(); actor < first_created; ++actor) {
    engine_.begin_start_up(actor);
    call();
  }
}

// Its start-up has not been replayed if a checkpoint replaces it, or if nobody had heard of it.
void Process::take(protocols::Recap recap) {
  sightings_.note("suspects adopted", !recap.suspects.empty());
  sightings_.note("restored", recap.checkpoint.has_value());
  if (recap.checkpoint) first_deviation_.reset();
  if (engine_.awaits_recap() && (recap.checkpoint || recap.last)) deviated_in_replay_ = false;
  replays_ = !recap.last;
  engine_.on_recap(std::move(recap), archive());
}

void Process::run_call() {
  sightings_.note("coasting", engine_.coasts());
  engine_.begin();
  call();
}

void Process::perform_actions() {
  for (const protocols::Action& action : engine_.take_due_actions()) action.perform();
}

bool Process::holds_needless_snapshots() const {
  std::set<ActorIndex> actors;
  for (const auto& [handle, saved] : snapshots_) {
    if (checkpoints_every_call_ || !actors.insert(saved.actor).second) return true;
  }
  return false;
}

State& Process::state_of(ActorIndex actor) {
  states_.resize(engine_.directory().actors().size());
  halted_.resize(states_.size());
  return states_[actor];
}

void Process::call() {
  latest_call_ = std::max(latest_call_, now().time);
  State& state = state_of(engine_.actor());
  require(engine_.is_newborn() == (protocols::is_created(id().number) && !state.born),
          "a created entity is newborn in its first call alone");
  if (engine_.is_newborn()) sightings_.note("created entity");
  behave(scenario_, names_.actor(id()), state, *this);
  halted_[engine_.actor()] = engine_.halted();
  engine_.finish();
}

// The padding repeats the word's first byte, so a payload that is cut in the wrong place shows.
protocols::PayloadView Process::encode(Letter letter) {
  payload_.assign(sizeof letter.word + letter.padding, static_cast<char>(letter.word));
  std::memcpy(payload_.data(), &letter.word, sizeof letter.word);
  return {protocols::PayloadType::bytes, payload_};
}

std::optional<Arrival> Process::next_event() {
  const protocols::Event* event = engine_.next_event();
  if (event == nullptr) return std::nullopt;
  const std::string& bytes = event->bytes;
  const Letter letter{word_of(bytes), bytes.size() - sizeof(std::uint64_t), event->priority};
  require(letter.padding == 0 || bytes.back() == bytes.front(), "a payload arrives whole");
  if (acts()) {
    engine_.on_commit(
        [this, line = Line{now(), names_.actor(id()), letter.word}] { log_.push_back(line); });
  }
  return Arrival{to_moment(event->tag), names_.actor(event->sender),
                 to_input(engine_.directory().start().inputs[event->input]), letter};
}

std::vector<protocols::Target> Process::targets_of(const Path& path) const {
  const protocols::Directory& directory = engine_.directory();
  if (path.topic) {
    return directory.narrow(directory.subscribers(kTopics[*path.topic]),
                            scenario_.name_of(path.copy.receiver));
  }
  const bool created = scenario_.actors[path.copy.receiver].created;
  const protocols::Id receiver =
      created ? protocols::Id{id().kind, states_[engine_.actor()].child.value()}
              : names_.id(path.copy.receiver);
  return {{receiver, directory.input_number(kInputs[path.copy.input]),
           directory.place_of(receiver).rank, 1}};
}

void Process::publish(int topic, std::optional<int> receiver, Letter letter,
                      std::optional<Time> delay) {
  const auto targets =
      receiver ? targets_of({topic, {*receiver}}) : engine_.directory().subscribers(kTopics[topic]);
  const Letter sent = distort(targets, letter);
  engine_.send(targets, encode(sent), to_ticks(delay), letter.priority);
  if (sent.word == letter.word || engine_.halted() || engine_.coasts()) return;
  first_deviation_ = std::min(first_deviation_.value_or(now()), now());
  deviated_in_replay_ = deviated_in_replay_ || replays_;
}

// Only what goes to other processes alone, so that nothing else changes in this one.
Letter Process::distort(std::span<const protocols::Target> targets, Letter letter) {
  const protocols::Rank own = engine_.directory().start().rank;
  const auto is_here = [&](const protocols::Target& target) {
    return own >= target.first_rank && own < target.first_rank + target.ranks;
  };
  const bool may_halt = federate_.habits.breaching > 0;
  if (now().time < fickle_from_ || targets.empty() || may_halt ||
      std::ranges::any_of(targets, is_here))
    return letter;
  letter.word ^= 1 << 20;
  return letter;
}

void Process::send(Copy copy, Letter letter, std::optional<Time> delay) {
  engine_.send(targets_of({std::nullopt, copy}), encode(letter), to_ticks(delay), letter.priority);
  if (delay && delay < federate_.lookahead && copy.receiver != names_.actor(id()) &&
      !engine_.halted()) {
    sightings_.note("sooner send within a group");
  }
}

void Process::set_lookahead(Time lookahead) { engine_.set_lookahead(Ticks{lookahead}); }

void Process::promise(Time time, bool conditional) { engine_.promise(Ticks{time}, conditional); }

void Process::appoint(Path path, Time time) {
  engine_.appoint(targets_of(path).at(0), Ticks{time});
}

Timer Process::schedule(int input, Letter letter, Time delay) {
  const auto ticket = engine_.schedule(engine_.directory().input_number(kInputs[input]),
                                       encode(letter), Ticks{delay}, letter.priority);
  return {ticket.event, static_cast<std::uint64_t>(ticket.sequence)};
}

bool Process::cancel(Timer timer) {
  auto* event = static_cast<protocols::Event*>(timer.event);
  if (!engine_.cancel({event, protocols::Sequence{timer.sequence.value_or(0)}})) return false;
  sightings_.note("restored timer cancelled", event == &foreign_);
  if (event != &foreign_ && event->tag == engine_.tag())
    sightings_.note("timer cancelled at its own tag");
  return true;
}

std::uint64_t Process::create() {
  const std::uint64_t number = engine_.number_for_child();
  names_.add_created({id().kind, number}, *scenario_.actors[names_.actor(id())].child);
  return number;
}

void Process::set(Attribute attribute, std::optional<std::int64_t> value) {
  if (protocols::is_created(id().number)) return;
  const auto slot =
      engine_.directory().slot_of(id().kind, kAttributes[static_cast<int>(attribute)]);
  if (!slot) return;
  engine_.set(*slot, value ? protocols::AttributeValue(static_cast<double>(*value))
                           : protocols::AttributeValue());
}

void Process::fail(const std::string& message) { engine_.fail(message); }

void Process::wake_after(Time delay, Hearing hearing) {
  protocols::Wish wish{add(engine_.tag(), Ticks{delay}), hearing != Hearing::none};
  if (hearing == Hearing::this_instant) wish.listens_until = after_instant(engine_.tag().time);
  engine_.wish(wish);
}

Snapshot Process::save(ActorIndex actor) {
  require(federate_.overrun, "a federate that must not overrun does not speculate");
  snapshots_.emplace(++handles_, Saved{actor, state_of(actor)});
  return {handles_, federate_.habits.state_bytes};
}

State Process::take_snapshot(ActorIndex actor, Snapshot snapshot) {
  const auto saved = snapshots_.extract(snapshot.handle);
  require(!saved.empty(), "a snapshot is restored or discarded at most once");
  require(saved.mapped().actor == actor, "a snapshot goes back to its own actor");
  return saved.mapped().state;
}

void Process::restore(ActorIndex actor, Snapshot snapshot) {
  const State state = take_snapshot(actor, snapshot);
  sightings_.note("rollback");
  if (state.cancelled < states_[actor].cancelled) sightings_.note("cancellation undone");
  if (halted_[actor]) sightings_.note("rollback after a failure or resignation");
  states_[actor] = state;
}

void Process::discard(ActorIndex actor, Snapshot snapshot) { take_snapshot(actor, snapshot); }

std::optional<std::string> Process::write(ActorIndex actor) {
  static_assert(std::is_trivially_copyable_v<State>);
  if (saving_ == Saving::now_and_then && Dice(scenario_.seed + ++writes_).percent(30))
    return std::nullopt;
  std::string bytes(sizeof(State), '\0');
  std::memcpy(bytes.data(), &state_of(actor), bytes.size());
  return bytes;
}

void Process::read(ActorIndex actor, const std::string& state) {
  require(state.size() == sizeof(State), "a saved state comes back whole");
  State& own = state_of(actor);
  std::memcpy(&own, state.data(), state.size());
  if (own.timer.event != nullptr) own.timer.event = &foreign_;
  sightings_.note("created entity restored",
                  protocols::is_created(engine_.directory().actors()[actor].number));
  sightings_.note("promises restored", own.word.quiet_until > 0 || own.word.booked > 0);
}

}  // namespace tactus::simulation
