#include "tests/simulation/model.hpp"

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
        world_(world),
        now_(world.now()) {}

  void run() {
    if (starting()) start_up();
    dice_.stir(now_.time);
    dice_.stir(now_.microstep);
    while (const auto arrival = world_.next_event()) take(*arrival);
    if (now_.time >= habits_.echo_from) echo();
    if (!starting() || dice_.percent(50)) world_.set(Attribute::seen, ++state_.seen);
    if (dice_.percent(40)) world_.set(Attribute::level, dice_.between(0, 7));
    if (dice_.percent(5)) world_.set(Attribute::level, std::nullopt);
    if (mishap(habits_.failing)) world_.fail("broke on " + std::to_string(dice_.roll()));
    if (!federate_.hosts_entities) plan();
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
    if (federate_.step == 0) state_.next_beat = dice_.between(0, habits_.longest_pause);
    if (federate_.hosts_entities && state_.beats > 0) {
      world_.schedule(own_input(), {kBeat}, state_.next_beat);
    }
    if (dice_.percent(50)) speak();
  }

  void take(const Arrival& arrival) {
    dice_.stir(arrival.letter.word + arrival.letter.padding + arrival.letter.priority);
    dice_.stir(arrival.sender * kInputs.size() + arrival.input);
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
    if (federate_.hosts_entities && dice_.percent(60)) return send_to_an_entity();
    const int topic = dice_.below(kTopics.size());
    std::optional<int> receiver;
    if (!actor_.audience[topic].empty() && dice_.percent(40)) {
      receiver = dice_.one_of(actor_.audience[topic]).receiver;
    }
    // The design leaves open whether a broadcast that reaches only the sender's group may be
    // sooner.
    const bool settled = receiver || !federate_.hosts_entities;
    const Time delay = settled ? delay_to(receiver) : federate_.lookahead + extra();
    world_.publish(topic, receiver, letter(), delay);
  }

  void send_to_an_entity() {
    const Species& species = scenario_.species[dice_.one_of(federate_.species)];
    if (species.actors.empty()) return;
    const Copy copy{dice_.one_of(species.actors), dice_.one_of(species.inputs)};
    const Time delay = delay_to(copy.receiver);
    world_.send(copy, letter(), delay);
  }

  Time delay_to(std::optional<int> receiver) {
    if (receiver) {
      const Actor& other = scenario_.actors[*receiver];
      const bool near =
          other.federate == actor_.federate && other.group && other.group == actor_.group;
      if (near || receiver == self_) return extra();
    }
    if (federate_.lookahead > 0 && mishap(habits_.breaching)) return federate_.lookahead - 1;
    return federate_.lookahead + extra();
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
    if (dice_.percent(habits_.resigning) || (state_.beats == 0 && !listening)) {
      world_.resign();
    } else if (state_.beats > 0) {
      world_.wake_after(state_.next_beat - now_.time, listening);
    }
  }

  const Scenario& scenario_;
  int self_;
  const Actor& actor_;
  const Federate& federate_;
  const Habits& habits_;
  State& state_;
  Dice& dice_;
  World& world_;
  Moment now_;
};

}  // namespace

void behave(const Scenario& scenario, int actor, State& state, World& world) {
  Call(scenario, actor, state, world).run();
}

}  // namespace tactus::simulation
