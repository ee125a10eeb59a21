#include "tests/simulation/generator.hpp"

#include <algorithm>
#include <map>

#include "tests/simulation/dice.hpp"

namespace tactus::simulation {
namespace {

// The last two reach the product's limits on memory. They are slow, so they are rare and narrow.
enum class Scale : std::uint8_t { small, bulky, lengthy };

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : dice_(seed) {
    scenario_.seed = seed;
    const int lot = dice_.between(0, 999);
    if (lot < 12) scale_ = lot < 3 ? Scale::lengthy : Scale::bulky;
    scenario_.heavy = !small();
    no_lookahead_ = dice_.one_of({0, 30, 30, 100});
    rolling_back_ = dice_.one_of({30, 70, 100});
    troubled_ = small() && dice_.percent(25);
    promising_ = dice_.one_of({0, 50, 100});
    joining_late_ = dice_.one_of({0, 0, 0, 40});
    scenario_.start = dice_.one_of({0, 0, 0, 5, 1'000'003});
    scenario_.tuning = {dice_.one_of({0, 0, 1, 2, 3, 7, 20}), dice_.one_of({0, 1, 2, 9}),
                        dice_.one_of({1, 2, 10, 1000}), dice_.one_of({1, 10, 200})};
  }

  Scenario make() && {
    // One name is a prefix of another, and a capital sorts first.
    std::vector<std::string> names{"a", "a_b", "ab", "Z", "m1", "m10", "m2"};
    dice_.shuffle(names);
    names.resize(small() ? dice_.between(1, 6) : dice_.between(2, 3));
    std::ranges::sort(names);

    choose_end();
    for (const std::string& name : names) add_federate(name);
    const int density = small() ? dice_.one_of({5, 15, 35}) : 15;
    for (int reader = 0; reader < std::ssize(names); ++reader) subscribe(reader, density);
    if (dice_.percent(40)) add_links();
    for (int left = dice_.between(1, 2); left > 0; --left) {
      scenario_.watched.push_back(dice_.below(scenario_.species.size()));
    }
    add_formulas();
    if (dice_.percent(30)) delay_links();
    return std::move(scenario_);
  }

 private:
  bool small() const { return scale_ == Scale::small; }
  Time some_time(int most) { return scenario_.start + dice_.between(0, most); }

  void add_formulas() {
    const int stretch = small() ? 1 : scale_ == Scale::bulky ? 8 : 300;
    scenario_.measure = draw_measure(scenario_, dice_);
    if (dice_.percent(15)) scenario_.stop.every = Time{dice_.one_of({1, 2, 3, 10})} * stretch;
    if (dice_.percent(45)) return;
    scenario_.stop.formula = draw_condition(scenario_, dice_, 12 * stretch);
    if (dice_.percent(70)) scenario_.stop.shape = StopRule::Shape::none;
  }

  void add_links() {
    for (int from = 0; from < std::ssize(scenario_.federates); ++from) {
      for (int to = 0; to < std::ssize(scenario_.federates); ++to) {
        if (from == to || dice_.percent(60)) continue;
        scenario_.federates[from].links[to] = dice_.one_of({0, 1, 2, 5, 11});
      }
    }
  }

  void delay_links() {
    for (Federate& federate : scenario_.federates) {
      for (const auto& [to, lookahead] : federate.links)
        federate.delays[to] = dice_.one_of({0, 1, 4});
    }
  }

  void choose_end() {
    using enum StopRule::Shape;
    const int stretch = small() ? 1 : scale_ == Scale::bulky ? 8 : 1500;
    StopRule& stop = scenario_.stop;
    stop.shape =
        dice_.one_of({none, none, none, total_reaches, total_reaches, total_equals, peak_equals,
                      only_at_start, only_at, clock_passes, integral_reaches, total_reached});
    stop.time = Time{dice_.between(1, 30)} * stretch;
    stop.amount = std::int64_t{dice_.between(1, dice_.one_of({8, 60}))} * stretch;
    if (stop.shape == peak_equals || stop.shape == only_at_start) stop.amount %= 8;
    if (stop.shape == integral_reaches) stop.amount *= 10;
    if (dice_.percent(35)) scenario_.until = scenario_.start + Time{dice_.between(0, 40)} * stretch;
    if (dice_.percent(15)) stop.deadline = scenario_.start + Time{dice_.between(0, 40)} * stretch;
    if (troubled_) scenario_.max_microsteps = dice_.one_of({2, 6, 20, 50});
  }

  void add_federate(const std::string& name) {
    const int index = std::ssize(scenario_.federates);
    Federate& federate = scenario_.federates.emplace_back();
    federate.name = name;
    federate.hosts_entities = dice_.percent(45);
    federate.lookahead = dice_.percent(no_lookahead_) ? 0 : dice_.one_of({1, 1, 2, 3, 7});
    federate.can_roll_back = dice_.percent(rolling_back_);
    federate.overrun = !dice_.percent(12);
    federate.habits = choose_habits(federate);
    if (federate.hosts_entities) return add_entities(index);

    federate.processes = small() ? dice_.one_of({1, 1, 1, 2, 3}) : 1;
    federate.pace =
        dice_.one_of({Pace::listening, Pace::listening, Pace::deaf, Pace::changing, Pace::stepped});
    if (federate.pace == Pace::stepped) federate.step = dice_.between(1, 4);
    if (index > 0 && dice_.percent(joining_late_)) federate.joins_at = some_time(25);
    federate.inputs = {0, 1, 2};
    add_species({index, "", federate.inputs, {}});
    for (int replica = 0; replica < federate.processes; ++replica) add_actor(replica, {});
  }

  Habits choose_habits(const Federate& federate) {
    Habits habits;
    habits.beats = dice_.one_of({0, 2, 5, 12});
    if (scale_ == Scale::bulky) habits.beats = 60;
    if (scale_ == Scale::lengthy) habits.beats = dice_.one_of({5, 3000, 30'000});
    if (small() && (scenario_.until || scenario_.stop.deadline) && dice_.percent(30)) {
      habits.beats = kForever;
    }
    habits.fuel = dice_.one_of({0, 2, 6, 12});
    habits.longest_pause = dice_.one_of({1, 3, 3, 10});
    habits.longest_extra = dice_.one_of({0, 1, 2, 6});
    habits.priorities = dice_.one_of({0, 1, 2});
    habits.timers = dice_.one_of({0, 30, 90});
    habits.timeout = dice_.one_of({0, 0, 0, 1'000'000});
    habits.resigning = small() ? dice_.one_of({0, 0, 3, 15}) : 0;
    habits.state_bytes = std::size_t{1} << dice_.one_of({6, 6, 6, 21, 24});
    if (scale_ == Scale::bulky && dice_.percent(60)) habits.padding = dice_.between(1, 6) << 18;
    habits.defaults = dice_.one_of({0, 30, 90});
    if (dice_.percent(promising_)) {
      habits.changing_lookahead = dice_.one_of({0, 20, 90});
      habits.promising = dice_.one_of({0, 0, 20, 90});
      habits.promising_if_left_alone = dice_.one_of({0, 30, 100});
      // These make each request of an entity model look at all its pending events.
      if (scale_ == Scale::lengthy && federate.hosts_entities) habits.promising_if_left_alone = 0;
      if (dice_.percent(35)) habits.booking_from = dice_.percent(70) ? 0 : some_time(10);
    }
    if (!troubled_) return habits;

    habits.failing = dice_.one_of({0, 0, 2, 50});
    habits.breaching = dice_.one_of({0, 5, 30});
    habits.fragile_from =
        scenario_.start + dice_.one_of({0, dice_.between(1, 30), dice_.between(1, 30)});
    if (federate.lookahead == 0 && dice_.percent(50)) habits.echo_from = some_time(20);
    return habits;
  }

  void add_entities(int index) {
    Federate& federate = scenario_.federates[index];
    federate.processes = dice_.between(1, small() ? 4 : 2);
    std::vector<std::string> types{"cell", "ant", "bee"};
    dice_.shuffle(types);
    types.resize(small() ? dice_.between(1, 3) : 1);

    std::map<int, int> homes;  // By group.
    for (const std::string& type : types) {
      std::vector<int> inputs{0, 1, 2};
      dice_.shuffle(inputs);
      inputs.resize(dice_.between(1, 3));
      for (const int input : inputs) {
        if (std::ranges::count(federate.inputs, input) == 0) federate.inputs.push_back(input);
      }
      add_species({index, type, inputs, {}});
      const bool grouped = dice_.percent(50);
      for (int left = small() ? dice_.one_of({0, 1, 1, 2, 2, 3, 4}) : 2; left > 0; --left) {
        const int process = dice_.below(federate.processes);
        const int group = dice_.between(0, 2);
        if (grouped) {
          add_actor(homes.try_emplace(group, process).first->second, group);
        } else {
          add_actor(process, {});
        }
      }
      if (small() && dice_.percent(20)) add_descendants();
    }
  }

  // Of the last species.
  void add_descendants() {
    for (int parent : scenario_.species.back().actors) {
      for (int left = dice_.between(0, 2); left > 0; --left) {
        Actor child;
        child.federate = scenario_.actors[parent].federate;
        child.species = scenario_.actors[parent].species;
        child.created = true;
        scenario_.actors[parent].child = std::ssize(scenario_.actors);
        parent = std::ssize(scenario_.actors);
        scenario_.actors.push_back(child);
      }
    }
  }

  void add_species(Species species) {
    scenario_.federates[species.federate].species.push_back(std::ssize(scenario_.species));
    scenario_.species.push_back(std::move(species));
  }

  // To the last species.
  void add_actor(int process, std::optional<int> group) {
    Species& species = scenario_.species.back();
    Actor& actor = scenario_.actors.emplace_back();
    actor.federate = species.federate;
    actor.species = std::ssize(scenario_.species) - 1;
    actor.number = std::ssize(species.actors);
    actor.process = process;
    actor.group = group;
    species.actors.push_back(std::ssize(scenario_.actors) - 1);
  }

  void subscribe(int reader, int density) {
    const Federate& federate = scenario_.federates[reader];
    for (int source = 0; source < std::ssize(scenario_.federates); ++source) {
      const Federate& writer = scenario_.federates[source];
      for (int topic = 0; topic < std::ssize(kTopics); ++topic) {
        for (const int input : federate.inputs) {
          if (!dice_.percent(source == reader ? density / 2 : density)) continue;
          if (writer.hosts_entities || dice_.percent(60)) {
            connect(reader, {{}, input, source, {}, topic});
          } else if (federate.hosts_entities) {
            connect(reader, {{}, input, source, dice_.between(0, writer.processes - 1), topic});
          } else {
            for (int replica = 0; replica < federate.processes; ++replica) {
              connect(reader, {replica, input, source, (replica + 1) % writer.processes, topic});
            }
          }
        }
      }
    }
  }

  void connect(int reader, const Subscription& link) {
    scenario_.federates[reader].subscriptions.push_back(link);
    for (Actor& from : scenario_.actors) {
      if (from.federate != link.federate || link.replica.value_or(from.number) != from.number) {
        continue;
      }
      for (int receiver = 0; receiver < std::ssize(scenario_.actors); ++receiver) {
        const Actor& to = scenario_.actors[receiver];
        if (to.federate == reader && !to.created && link.reader.value_or(to.number) == to.number &&
            std::ranges::count(scenario_.species[to.species].inputs, link.input) != 0) {
          from.audience[link.topic].push_back({receiver, link.input});
        }
      }
    }
  }

  Dice dice_;
  Scenario scenario_;
  Scale scale_ = Scale::small;
  int no_lookahead_;  // The chance of it, for each federate.
  int rolling_back_;
  int promising_;
  int joining_late_;
  bool troubled_;  // Its models may fail.
};

}  // namespace

Scenario make_scenario(std::uint64_t seed) { return Generator(seed).make(); }

}  // namespace tactus::simulation
