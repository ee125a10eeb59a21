#include "tests/simulation/model.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace tactus::simulation {
namespace {

// The word of the event with which an entity wakes itself.
constexpr std::uint64_t kBeat = 0;

class Call {
 public:
  Call(const Scenario& scenario, int actor, State& state, World& world)
      : scenario_(scenario),
        self_(actor),
        actor_(scenario.actors[actor]),
        federate_(scenario.federates[actor_.federate]),
        habits_(federate_.habits),
        state_(state),
        dice_(state.dice),
        word_(state.word),
        world_(world),
        now_(world.now()) {}

  void run() {
    if (!std::exchange(state_.born, true)) start_up();
    dice_.stir(now_.time);
    dice_.stir(now_.microstep);
    while (const auto arrival = world_.next_event()) take(*arrival);
    if (now_.time >= habits_.echo_from) echo();
    if (!starting() || dice_.percent(50)) world_.set(Attribute::seen, ++state_.seen);
    world_.set(Attribute::steps, state_.seen);
    world_.set(Attribute::swing,
               (state_.seen * state_.seen * 7 + std::int64_t{3} * actor_.number) % 11 - 5);
    if (dice_.percent(40)) world_.set(Attribute::level, dice_.between(0, 7));
    if (dice_.percent(5)) world_.set(Attribute::level, std::nullopt);
    if (mishap(habits_.failing)) world_.fail("broke on " + std::to_string(dice_.roll()));
    if (!federate_.hosts_entities) plan();
    give_word();
  }

 private:
  bool starting() const { return now_.microstep < 0; }
  bool mishap(int chance) { return now_.time >= habits_.fragile_from && dice_.percent(chance); }
  int own_input() { return dice_.one_of(scenario_.species[actor_.species].inputs); }
  Time extra() { return dice_.between(0, habits_.longest_extra); }

  Time pause() {
    if (dice_.percent(8)) return 0;
    return federate_.step != 0 ? federate_.step : dice_.between(1, habits_.longest_pause);
  }

  Letter letter() {
    return {dice_.roll() | 1, dice_.percent(50) ? habits_.padding : 0,
            dice_.between(-habits_.priorities, habits_.priorities)};
  }

  void start_up() {
    dice_.stir(scenario_.seed);
    dice_.stir(self_);
    state_.beats = habits_.beats;
    state_.fuel = habits_.fuel;
    state_.next_beat = now_.time;
    if (federate_.step == 0) state_.next_beat += dice_.between(0, habits_.longest_pause);
    if (federate_.hosts_entities && state_.beats > 0) {
      world_.schedule(own_input(), {kBeat}, state_.next_beat - now_.time);
    }
    if (dice_.percent(50)) speak();
  }

  void take(const Arrival& arrival) {
    dice_.stir(arrival.letter.word + arrival.letter.padding + arrival.letter.priority);
    dice_.stir(arrival.sender * kInputs.size() + arrival.input);
    if (arrival.sender != self_) word_.quiet_if_left_alone = 0;
    if (federate_.hosts_entities && dice_.percent(habits_.timers)) {
      const bool cancelled = world_.cancel(state_.timer);
      state_.cancelled += cancelled;
      dice_.stir(cancelled);
      if (state_.fuel > 0 || arrival.letter.word == kBeat) set_timer();
    }
    if (arrival.letter.word == kBeat) {
      beat();
      if (state_.beats > 0) world_.schedule(arrival.input, {kBeat}, state_.next_beat - now_.time);
    } else if (state_.fuel > 0) {
      --state_.fuel;
      if (dice_.percent(75)) speak();
    }
  }

  void set_timer() {
    if (dice_.percent(20)) return;  // It keeps a ticket that is no longer good.
    const int input = own_input();
    const Time delay = habits_.timeout + dice_.between(0, 3);
    state_.timer = world_.schedule(input, letter(), delay);
  }

  void beat() {
    --state_.beats;
    ++state_.fuel;
    state_.next_beat = now_.time + pause();
    for (int left = dice_.one_of({0, 1, 1, 2}); left > 0; --left) speak();
  }

  void speak() {
    if (word_.booked > 0 && !mishap(habits_.breaching)) return keep_an_appointment();
    if (dice_.percent(federate_.hosts_entities ? 25 : 60)) return broadcast();
    if (const auto path = some_path()) send(*path, delay_to(path->copy.receiver));
  }

  void broadcast() {
    const int topic = dice_.below(kTopics.size());
    Time least = actor_.audience[topic].empty() ? least_to(self_) : 0;
    for (const Copy& copy : actor_.audience[topic])
      least = std::max(least, least_to(copy.receiver));
    const auto delay = delay_from(least);
    world_.publish(topic, std::nullopt, letter(), delay);
  }

  std::optional<Path> some_path() {
    if (actor_.child && dice_.percent(40)) {
      if (!state_.child) dice_.stir(state_.child.emplace(world_.create()));
      return Path{std::nullopt, {*actor_.child, own_input()}};
    }
    if (federate_.hosts_entities && dice_.percent(75)) {
      const Species& species = scenario_.species[dice_.one_of(federate_.species)];
      if (species.actors.empty()) return std::nullopt;
      return Path{std::nullopt, {dice_.one_of(species.actors), dice_.one_of(species.inputs)}};
    }
    int topic = dice_.below(kTopics.size());
    if (actor_.audience[topic].empty()) topic = 1 - topic;
    if (actor_.audience[topic].empty()) return std::nullopt;
    return Path{topic, dice_.one_of(actor_.audience[topic])};
  }

  void send(const Path& path, std::optional<Time> delay) {
    if (path.topic) return world_.publish(*path.topic, path.copy.receiver, letter(), delay);
    world_.send(path.copy, letter(), delay);
  }

  Time silence() const {
    return std::max(word_.quiet_until, word_.quiet_if_left_alone) - now_.time;
  }

  // The least delay that keeps the file's lookahead and all its promises but appointments.
  Time least_to(int receiver) const {
    return std::max({scenario_.lookahead(self_, receiver), word_.lookahead,
                     word_.reached - now_.time, silence()});
  }

  std::optional<Time> delay_to(int receiver) {
    const Actor& other = scenario_.actors[receiver];
    const bool near =
        other.federate == actor_.federate && other.group && other.group == actor_.group;
    if (near || receiver == self_) return extra();
    return delay_from(least_to(receiver));
  }

  std::optional<Time> delay_from(Time least) {
    if (least > 0 && mishap(habits_.breaching)) return least - 1;
    if (silence() <= 0 && dice_.percent(habits_.defaults)) return std::nullopt;
    return least + extra();
  }

  void give_word() {
    if (dice_.percent(habits_.changing_lookahead)) {
      word_.reached = std::max(word_.reached, now_.time + word_.lookahead);
      world_.set_lookahead(word_.lookahead = dice_.one_of({0, 1, 2, 4, 9}));
    }
    if (dice_.percent(habits_.promising)) promise(word_.quiet_until, false);
    if (dice_.percent(habits_.promising_if_left_alone)) promise(word_.quiet_if_left_alone, true);
    if (now_.time < habits_.booking_from) return;
    if (word_.booked == 0 || mishap(habits_.breaching * 3)) book_receivers();
    // An appointment that passes with no send is a pseudo-event.
    for (Word::Booking& booking : bookings()) {
      if (is_missed(booking) && dice_.percent(80)) book_next(booking);
    }
  }

  void promise(Time& remembered, bool conditional) {
    const Time time = now_.time + dice_.between(0, 12);
    remembered = std::max(remembered, time);
    world_.promise(time, conditional);
  }

  std::span<Word::Booking> bookings() { return std::span(word_.bookings).first(word_.booked); }

  bool is_missed(const Word::Booking& booking) const {
    return booking.time < now_.time + least_to(booking.path.copy.receiver);
  }

  void book_receivers() {
    for (int left = std::ssize(word_.bookings) - word_.booked; left > 0; --left) {
      const auto path = some_path();
      const auto is_same = [&](const Word::Booking& each) {
        return each.path.copy.receiver == path->copy.receiver;
      };
      if (!path || std::ranges::any_of(bookings(), is_same)) continue;
      book_next(word_.bookings[word_.booked++] = {*path});
    }
  }

  void book_next(Word::Booking& booking) {
    const Time earliest = std::max(booking.time, now_.time + least_to(booking.path.copy.receiver));
    booking.time = earliest + dice_.between(0, 8);
    if (earliest > 0 && mishap(habits_.breaching / 4)) booking.time = earliest - 1;
    world_.appoint(booking.path, booking.time);
  }

  void keep_an_appointment() {
    Word::Booking& booking = word_.bookings[dice_.below(word_.booked)];
    if (is_missed(booking)) book_next(booking);
    send(booking.path, std::max<Time>(booking.time - now_.time, 0));
    if (dice_.percent(70)) book_next(booking);
  }

  // It takes no fuel, so a cycle of echoes never ends.
  void echo() {
    const int topic = dice_.below(kTopics.size());
    world_.publish(topic, std::nullopt, letter(), 0);
  }

  void plan() {
    if (!starting() && state_.beats > 0 && now_.time >= state_.next_beat) beat();
    const bool listening = federate_.pace == Pace::listening ||
                           (federate_.pace == Pace::changing && dice_.percent(50));
    const bool briefly = federate_.pace == Pace::changing && dice_.percent(60);
    const Hearing otherwise = briefly ? Hearing::this_instant : Hearing::none;
    if (dice_.percent(habits_.resigning) || (state_.beats == 0 && !listening)) {
      world_.resign();
    } else if (state_.beats > 0) {
      world_.wake_after(state_.next_beat - now_.time, listening ? Hearing::all : otherwise);
    }
  }

  const Scenario& scenario_;
  int self_;
  const Actor& actor_;
  const Federate& federate_;
  const Habits& habits_;
  State& state_;
  Dice& dice_;
  Word& word_;
  World& world_;
  Moment now_;
};

}  // namespace

void behave(const Scenario& scenario, int actor, State& state, World& world) {
  Call(scenario, actor, state, world).run();
}

}  // namespace tactus::simulation
