#include "tests/simulation/reference.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "tests/simulation/logbook.hpp"
#include "tests/simulation/model.hpp"

namespace tactus::simulation {
namespace {

// Federate, entity type and number.
using Name = std::tuple<std::string_view, std::string_view, int>;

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
  std::uint64_t sends = 0;
  bool over = false;
  bool listening = true;
  std::optional<Key> wake_up;
  std::map<Key, Arrival> inbox;         // Due, and not yet delivered.
  std::map<std::uint64_t, Key> timers;  // By sequence number.
  std::optional<std::int64_t> seen;
  std::optional<std::int64_t> level;
};

class Reference final : World {
 public:
  explicit Reference(const Scenario& scenario)
      : scenario_(scenario), lives_(scenario.actors.size()), logbook_(scenario.stop) {
    result_.received.resize(lives_.size());
  }

  Result run() && {
    for (int actor = 0; actor < std::ssize(lives_); ++actor) call(actor);
    for (Time time = 0, test = 0;;) {
      const bool ran = run_instant(time) || time == 0;
      if (result_.failure) return end("failed", time);
      if (ran) write_log(time);
      if ((ran || time == test) && logbook_.stops_at(time)) return end("stopped", time);

      const Time pending = next_moment().time;
      test = logbook_.next_test_after(time);
      time = std::min(pending, test);
      if (time != kForever && time <= scenario_.until.value_or(kForever)) continue;
      return pending == kForever ? end("quiescent", logbook_.last_written())
                                 : end("until", *scenario_.until);
    }
  }

 private:
  Result end(const std::string& status, Time time) {
    result_.status = status;
    result_.time = time;
    if (!result_.failure) result_.measures = logbook_.measures_at(time);
    return std::move(result_);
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
      bool due = life.listening;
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
    life().listening = true;
    behave(scenario_, actor, life().state, *this);
  }

  void write_log(Time time) {
    std::int64_t total = 0;
    for (const int species : scenario_.watched) {
      for (const int actor : scenario_.species[species].actors) {
        total += lives_[actor].seen.value_or(0);
      }
    }
    std::optional<std::int64_t> peak;
    for (const int actor : scenario_.species[scenario_.watched.front()].actors) {
      peak = std::max(peak, lives_[actor].level);
    }
    logbook_.write(time, total, peak);
  }

  Life& life() { return lives_[self_]; }

  Name name_of(int index) const {
    const Actor& actor = scenario_.actors[index];
    return {scenario_.federates[actor.federate].name, scenario_.species[actor.species].type,
            actor.number};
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

  // A send that nobody reads is held to the lookahead too.
  void send_all(const std::vector<Copy>& copies, Letter letter, Time delay) {
    const bool near = !copies.empty() &&
                      std::ranges::all_of(copies, [&](const Copy& copy) { return is_near(copy); });
    if (!near && delay < scenario_.federates[scenario_.actors[self_].federate].lookahead) {
      fail("less than its lookahead");
    }
    if (life().over) return;
    for (const Copy& copy : copies) post(copy, letter, delay);
    ++life().sends;
  }

  Moment now() const override { return now_; }

  std::optional<Arrival> next_event() override {
    if (life().over || life().inbox.empty()) return std::nullopt;
    const Arrival arrival = life().inbox.extract(life().inbox.begin()).mapped();
    result_.received[self_].push_back(
        {now_, arrival.moment, arrival.sender, arrival.input, arrival.letter.word});
    ++result_.delivered;
    return arrival;
  }

  void publish(int topic, std::optional<int> receiver, Letter letter, Time delay) override {
    std::vector<Copy> copies = scenario_.actors[self_].audience[topic];
    if (receiver) std::erase_if(copies, [&](Copy copy) { return copy.receiver != receiver; });
    send_all(copies, letter, delay);
  }

  void send(Copy copy, Letter letter, Time delay) override { send_all({copy}, letter, delay); }

  Timer schedule(int input, Letter letter, Time delay) override {
    if (life().over) return {};
    life().timers[life().sends] = post({self_, input}, letter, delay);
    return {nullptr, life().sends++};
  }

  bool cancel(Timer timer) override {
    if (!timer.sequence) return false;
    const Key& key = life().timers.at(*timer.sequence);
    if (queue_.erase(key) + life().inbox.erase(key) == 0) return false;
    --result_.sent;
    return true;
  }

  void set(Attribute attribute, std::optional<std::int64_t> value) override {
    if (!life().over) (attribute == Attribute::seen ? life().seen : life().level) = value;
  }

  void wake_after(Time delay, bool listening) override {
    life().wake_up = Key{later_by(delay), self_, true};
    life().listening = listening;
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
  Logbook logbook_;
  Result result_;
  Moment now_;
  int self_ = 0;
};

}  // namespace

Result run_reference(const Scenario& scenario) { return Reference(scenario).run(); }

}  // namespace tactus::simulation
