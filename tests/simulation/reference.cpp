#include "tests/simulation/reference.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "tests/simulation/child_number.hpp"
#include "tests/simulation/logbook.hpp"
#include "tests/simulation/model.hpp"
#include "tests/simulation/pledges.hpp"

namespace tactus::simulation {
namespace {

constexpr const char* kTooSoon = "less than its lookahead";

// Federate, entity type and number.
using Name = std::tuple<std::string_view, std::string_view, std::uint64_t>;

struct Key {
  Moment moment;
  int receiver = 0;
  bool wake_up = false;
  int priority = 0;
  Name sender{};
  std::uint64_t sequence = 0;
  std::string_view input{};

  friend auto operator<=>(const Key&, const Key&) = default;
};

struct Life {
  State state;
  std::uint64_t number = 0;
  std::uint64_t sends = 0;
  bool over = false;
  Time deaf_from = kForever;  // Events from then on wait for its wake-up.
  Pledges pledges;
  std::optional<Key> wake_up;
  std::map<Key, Arrival> inbox;         // Due, and not yet delivered.
  std::map<std::uint64_t, Key> timers;  // By sequence number.
  std::int64_t heard = 0;               // Events from others.
};

class Reference final : World {
 public:
  explicit Reference(const Scenario& scenario)
      : scenario_(scenario),
        lives_(scenario.actors.size()),
        board_(lives_.size()),
        logbook_(scenario.stop, scenario.start),
        now_{scenario.start} {
    result_.received.resize(lives_.size());
  }

  Result run() && {
    for (int actor = 0; actor < std::ssize(lives_); ++actor) {
      const Federate& federate = scenario_.federates[scenario_.actors[actor].federate];
      if (scenario_.actors[actor].created) continue;
      lives_[actor].number = scenario_.actors[actor].number;
      lives_[actor].deaf_from = 0;
      queue_.emplace(Key{{federate.joins_at.value_or(scenario_.start)}, actor, true}, Arrival{});
    }
    for (Time time = scenario_.start, test = time, owed = kForever;;) {
      const bool ran = run_instant(time) || time == scenario_.start;
      if (result_.failure) return end("failed", time);
      if (ran) write_log(time);
      if (ran || time == test) owed = test_time_for(time);
      if (time == owed && stops_at(time)) return end("stopped", time);
      if (time == owed) owed = kForever;

      const Time pending = next_moment().time;
      test = logbook_.next_test_after(time);
      time = std::min({pending, test, owed});
      if (time != kForever && time <= scenario_.until.value_or(kForever)) continue;
      return pending == kForever ? end("quiescent", logbook_.last_written())
                                 : end("until", *scenario_.until);
    }
  }

 private:
  Result end(const std::string& status, Time time) {
    result_.status = status;
    result_.time = time;
    for (const Life& each : lives_) result_.steps.push_back(each.state.seen);
    if (result_.failure) return std::move(result_);
    result_.measures = logbook_.measures_at(time);
    if (scenario_.measure) result_.measures.push_back(scenario_.measure->value(board_, 0));
    return std::move(result_);
  }

  Time test_time_for(Time time) const {
    const Time every = std::max<Time>(scenario_.stop.every, 1);
    return scenario_.start + (time - scenario_.start + every - 1) / every * every;
  }

  bool stops_at(Time time) {
    const auto& formula = scenario_.stop.formula;
    result_.by_formula = formula && formula->value(board_, 0).value_or(0) != 0;
    return result_.by_formula || logbook_.stops_at(time);
  }

  Maybe& reading(int actor, Attribute attribute) {
    return board_[actor][static_cast<int>(attribute)];
  }

  Moment next_moment() {
    while (!queue_.empty() && lives_[queue_.begin()->first.receiver].over) {
      queue_.erase(queue_.begin());
    }
    return queue_.empty() ? Moment{kForever, 0} : queue_.begin()->first.moment;
  }

  // True if any call ran. A failure ends the instant, but only after all the calls of its moment.
  bool run_instant(Time time) {
    bool ran = false;
    while (next_moment().time == time && (!result_.failure || next_moment() == now_)) {
      const Key first = queue_.begin()->first;
      Life& life = lives_[first.receiver];
      now_ = first.moment;
      bool due = time < life.deaf_from;
      while (!queue_.empty() && queue_.begin()->first.moment == now_ &&
             queue_.begin()->first.receiver == first.receiver) {
        auto entry = queue_.extract(queue_.begin());
        due = due || entry.key().wake_up;
        if (!entry.key().wake_up) life.inbox.insert(std::move(entry));
      }
      if (due) call(first.receiver);
      ran = ran || due;
    }
    return ran;
  }

  void call(int actor) {
    self_ = actor;
    if (now_.microstep > scenario_.max_microsteps) return fail("max_microsteps");
    if (life().wake_up) queue_.erase(*life().wake_up);
    life().wake_up.reset();
    life().deaf_from = kForever;
    if (now_.microstep < 0) move_up_last_values();
    for (const auto& [key, arrival] : life().inbox) {
      if (arrival.sender != self_) life().pledges.hear_another();
    }
    behave(scenario_, actor, life().state, *this);
    reading(actor, Attribute::local_clock) = now_.time;
    reading(actor, Attribute::messages_received) = life().heard;
  }

  // Of what came before it joined, it gets the last from each sender to each input.
  void move_up_last_values() {
    std::map<std::pair<int, int>, std::pair<Key, Arrival>> last;
    for (const auto& [key, arrival] : std::exchange(life().inbox, {})) {
      last[{arrival.sender, arrival.input}] = {key, arrival};
    }
    for (auto& [source, event] : last) {
      event.first.moment = event.second.moment = {now_.time, 0};
      queue_.insert(event);
    }
  }

  void write_log(Time time) {
    std::int64_t total = 0;
    for (const int species : scenario_.watched) {
      for (const int actor : scenario_.species[species].actors) {
        total += static_cast<std::int64_t>(reading(actor, Attribute::seen).value_or(0));
      }
    }
    std::optional<std::int64_t> peak;
    for (const int actor : scenario_.species[scenario_.watched.front()].actors) {
      peak = std::max<std::optional<std::int64_t>>(peak, reading(actor, Attribute::level));
    }
    logbook_.write(time, total, peak);
  }

  Life& life() { return lives_[self_]; }

  Name name_of(int index) const {
    const Actor& actor = scenario_.actors[index];
    return {scenario_.federates[actor.federate].name, scenario_.species[actor.species].type,
            lives_[index].number};
  }

  Moment later_by(Time delay) const {
    return delay == 0 ? Moment{now_.time, now_.microstep + 1} : Moment{now_.time + delay, 0};
  }

  bool is_near(const Copy& copy) const {
    const Actor& from = scenario_.actors[self_];
    const Actor& to = scenario_.actors[copy.receiver];
    return copy.receiver == self_ ||
           (from.federate == to.federate && from.group && from.group == to.group);
  }

  Key post(Copy copy, Letter letter, Time delay) {
    const Key key{later_by(delay), copy.receiver,      false, letter.priority, name_of(self_),
                  life().sends,    kInputs[copy.input]};
    queue_.emplace(key, Arrival{key.moment, self_, copy.input, letter});
    ++result_.sent;
    return key;
  }

  Time least_delay(int receiver) {
    return std::max(scenario_.lookahead(self_, receiver), life().pledges.least_delay(now_.time));
  }

  // Null if the copy breaks no rule. A broadcast to entities is for their type and names none of
  // them, so neither a group nor an appointment covers it.
  const char* breach(const Copy& copy, Time delay, bool broadcast) {
    const bool named =
        !broadcast || !scenario_.federates[scenario_.actors[copy.receiver].federate].hosts_entities;
    if (named && is_near(copy)) return nullptr;
    if (delay < least_delay(copy.receiver)) return kTooSoon;
    return life().pledges.breach(named ? copy.receiver : -1, now_.time + delay);
  }

  void send_all(const std::vector<Copy>& copies, Letter letter, std::optional<Time> delay,
                bool broadcast) {
    std::set<std::string> causes;
    // A send that nobody reads is held to the lookahead too.
    if (copies.empty() && delay && *delay < least_delay(self_)) causes.insert(kTooSoon);
    for (const Copy& copy : copies) {
      const char* cause = breach(copy, delay.value_or(least_delay(copy.receiver)), broadcast);
      if (cause != nullptr) causes.insert(cause);
    }
    // No rule says which of several causes is named.
    if (!causes.empty()) fail(causes.size() == 1 ? *causes.begin() : "it sent");
    if (life().over) return;
    for (const Copy& copy : copies) {
      const Time added = scenario_.link_delay(scenario_.actors[self_].federate,
                                              scenario_.actors[copy.receiver].federate);
      post(copy, letter, delay.value_or(least_delay(copy.receiver)) + added);
    }
    ++life().sends;
  }

  Moment now() const override { return now_; }

  std::optional<Arrival> next_event() override {
    if (life().over || life().inbox.empty()) return std::nullopt;
    const Arrival arrival = life().inbox.extract(life().inbox.begin()).mapped();
    result_.received[self_].push_back(
        {now_, arrival.moment, arrival.sender, arrival.input, arrival.letter.word});
    ++result_.delivered;
    life().heard += arrival.sender != self_ ? 1 : 0;
    return arrival;
  }

  void publish(int topic, std::optional<int> receiver, Letter letter,
               std::optional<Time> delay) override {
    std::vector<Copy> copies = scenario_.actors[self_].audience[topic];
    if (receiver) std::erase_if(copies, [&](Copy copy) { return copy.receiver != receiver; });
    send_all(copies, letter, delay, !receiver);
  }

  void send(Copy copy, Letter letter, std::optional<Time> delay) override {
    send_all({copy}, letter, delay, false);
  }

  void set_lookahead(Time lookahead) override {
    life().pledges.set_lookahead(now_.time, lookahead);
  }
  void promise(Time time, bool conditional) override { life().pledges.promise(time, conditional); }
  void appoint(Path path, Time time) override {
    if (const char* cause = life().pledges.appoint(now_, path.copy.receiver, time)) fail(cause);
  }

  Timer schedule(int input, Letter letter, Time delay) override {
    if (life().over) return {};
    life().timers[life().sends] = post({self_, input}, letter, delay);
    return {nullptr, life().sends++};
  }

  std::uint64_t create() override {
    if (life().over) return 0;
    const auto [federate, type, number] = name_of(self_);
    return lives_[*scenario_.actors[self_].child].number =
               child_number(federate, type, number, life().sends++);
  }

  bool cancel(Timer timer) override {
    if (!timer.sequence) return false;
    const Key& key = life().timers.at(*timer.sequence);
    if (queue_.erase(key) + life().inbox.erase(key) == 0) return false;
    --result_.sent;
    return true;
  }

  void set(Attribute attribute, std::optional<std::int64_t> value) override {
    if (!life().over) reading(self_, attribute) = value;
  }

  void wake_after(Time delay, Hearing hearing) override {
    life().wake_up = Key{later_by(delay), self_, true};
    if (hearing == Hearing::none) life().deaf_from = 0;
    if (hearing == Hearing::this_instant) life().deaf_from = now_.time + 1;
    queue_.emplace(*life().wake_up, Arrival{});
  }

  void resign() override { life().over = true; }

  void fail(const std::string& message) override {
    if (std::exchange(life().over, true)) return;
    if (result_.failure && name_of(result_.failure->actor) < name_of(self_)) return;
    result_.failure = {now_, self_, message};
  }

  const Scenario& scenario_;
  std::map<Key, Arrival> queue_;
  std::vector<Life> lives_;
  Board board_;
  Logbook logbook_;
  Result result_;
  Moment now_;
  int self_ = 0;
};

}  // namespace

Result run_reference(const Scenario& scenario) { return Reference(scenario).run(); }

}  // namespace tactus::simulation
