// HLA's time management on the fake network, held against the standard's rules as a federate sees
// them, and against a plain simulator. Times here count quarters, which a double holds exactly.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <set>
#include <tuple>

#include "tests/simulation/hla_network.hpp"

namespace tactus::simulation {
namespace {

using hla::Act;
using hla::Manner;
using hla::Verb;
using protocols::Ticks;

constexpr double kLast = 50;

int seeds() {
  const char* text = std::getenv("TACTUS_SEEDS");
  return text == nullptr ? 3000 : std::stoi(text);
}

struct Scale {
  hla::TimeType type;

  Ticks operator()(double quarters) const {
    return type.is_float ? hla::TimeType::of(quarters / 4)
                         : hla::TimeType::of(static_cast<std::int64_t>(quarters));
  }
  double operator()(Ticks time) const {
    return type.is_float ? 4 * hla::TimeType::as_double(time) : static_cast<double>(count(time));
  }
};

Act advance(Manner manner, Ticks time) {
  return {.verb = Verb::advance, .number = static_cast<std::uint64_t>(manner), .time = time};
}

bool closes(Manner manner) { return manner == Manner::to_time || manner == Manner::next; }

using Sightings = std::map<std::string, int>;

// Uses every time service at random, and keeps its own account of what the standard then demands.
class Rover {
 public:
  Rover(HlaNetwork& network, std::size_t index, Scale scale, std::uint64_t seed, Sightings& seen)
      : network_(network), index_(index), scale_(scale), dice_(seed), seen_(seen) {}

  bool done() const {
    return time_ >= kLast && !request_ && !enabling_ && !regulating_ && !constrained_;
  }
  bool waits() const { return (request_ || enabling_) && !network_.mirror(index_).has_callbacks(); }

  void act() {
    if (dice_.percent(3)) hurried_ = !hurried_;
    if (network_.mirror(index_).has_callbacks() && dice_.percent(85)) return take_callback();
    if (time_ >= kLast) return wind_up();
    if (waits() && dice_.percent(90)) return;
    const int choice = dice_.between(0, 99);
    if (choice < 25) return send();
    if (choice < 28) return retract();
    if (request_ || enabling_) return;
    if (choice < 38) return change_role();
    if (choice < 40 && regulating_) return modify_lookahead();
    const auto manner =
        dice_.one_of({Manner::to_time, Manner::to_time, Manner::next, Manner::next,
                      Manner::to_time_available, Manner::next_available, Manner::flush});
    request_ = {manner, std::ceil(time_) + dice_.one_of({0, 1, 1, 2, 3, 7})};
    call(advance(manner, scale_(request_->second)));
  }

  void take_callback() {
    const auto callback = network_.mirror(index_).next_callback();
    if (!callback) return;
    const double time = scale_(callback->time);
    if (callback->verb == Verb::receive_interaction) return receive(*callback, time);
    if (callback->verb == Verb::grant) return take_grant(time);
    if (callback->verb == Verb::retraction) {
      ++seen_["request for a retraction"];
      return void(told_to_retract.insert({callback->federate, callback->number}));
    }
    EXPECT_TRUE(std::exchange(enabling_, false));
    EXPECT_GE(time, time_);
    if (callback->verb == Verb::constrained) {
      EXPECT_EQ(time, time_);
      constrained_ = true;
      closed_ = false;
      return;
    }
    seen_["time that jumped at regulation"] += time > time_ ? 1 : 0;
    regulating_ = true;
    closed_ = closed_ && time == time_;
    time_ = time;
    bound_ = {time + lookahead_, false};
    arrivals_.clear();
  }

  using Id = std::pair<hla::Handle, std::uint64_t>;
  std::map<std::string, Id> sent;  // By tag.
  std::set<std::string> retracted;
  std::multiset<std::string> received;
  std::set<Id> told_to_retract;

 private:
  using Bound = std::pair<double, bool>;  // With whether the time itself is ruled out.

  Act call(Act act) { return network_.call(index_, std::move(act), hurried_); }

  Bound bound_at(double time) const {
    return std::max(bound_, {time + lookahead_, lookahead_ == 0 && closes(request_->first)});
  }
  Bound bound() const { return request_ ? bound_at(request_->second) : bound_; }

  void send() {
    const auto [least, strict] = bound();
    const double time = std::max(0.0, std::floor(least) + dice_.one_of({-1, 0, 0, 0, 1, 2, 9}));
    const std::string tag = std::to_string(index_) + "." + std::to_string(sent.size());
    // After a jump to just above a double, the sum with the lookahead is rounded.
    if (least != std::floor(least) && std::abs(time - least) < 1e-6) return;
    const bool legal = !regulating_ || time > least || (time == least && !strict);
    try {
      const Act answer = call({.verb = Verb::send_interaction,
                               .subject = network_.ping,
                               .time = scale_(time),
                               .tag = tag});
      EXPECT_TRUE(legal);
      EXPECT_EQ(answer.number != 0, regulating_);
      sent[tag] = {answer.federate, answer.number};
      if (regulating_) retractable_.emplace_back(tag, time);
    } catch (const hla::Violation& violation) {
      EXPECT_FALSE(legal) << violation.what();
      EXPECT_EQ(violation.exception(), "InvalidLogicalTime");
      ++seen_[time == least ? "send refused at a strict bound" : "send refused"];
    }
  }

  void retract() {
    if (retractable_.empty() || !regulating_) return;
    const auto [tag, time] = retractable_.back();
    retractable_.pop_back();
    if (time != bound().first && std::abs(time - bound().first) < 1e-6) return;
    try {
      call({.verb = Verb::retract,
            .federate = sent[tag].first,
            .number = sent[tag].second,
            .time = scale_(time)});
      EXPECT_GT(time, bound().first);
      retracted.insert(tag);
    } catch (const hla::Violation& violation) {
      EXPECT_LE(time, bound().first) << violation.what();
      EXPECT_EQ(violation.exception(), "MessageCanNoLongerBeRetracted");
    }
  }

  void change_role() {
    const int choice = dice_.between(0, 19);
    if (choice == 0 && regulating_) {
      regulating_ = false;
      retractable_.clear();
      call({.verb = Verb::disable_regulation});
    } else if (choice == 1 && constrained_) {
      constrained_ = false;
      call({.verb = Verb::disable_constraint});
    } else if (choice == 2 && !network_.mirror(index_).has_callbacks()) {
      asynchronous_ = !asynchronous_;
      call({.verb = Verb::set_asynchronous, .flags = asynchronous_ ? hla::kYes : std::uint16_t{0}});
      had_asynchronous_ = true;
    } else if (choice > 11 && !regulating_) {
      enabling_ = true;
      lookahead_ = dice_.one_of({0, 0, 1, 4, 20});
      call({.verb = Verb::enable_regulation, .time = scale_(lookahead_)});
    } else if (choice > 3 && !constrained_) {
      enabling_ = true;
      call({.verb = Verb::enable_constraint});
    }
  }

  void modify_lookahead() {
    lookahead_ = dice_.one_of({0, 1, 4, 20});
    seen_["cut lookahead"] += time_ + lookahead_ < bound_.first ? 1 : 0;
    bound_ = std::max(bound_, {time_ + lookahead_, false});
    call({.verb = Verb::modify_lookahead, .time = scale_(lookahead_)});
  }

  void wind_up() {
    if (request_ || enabling_) return;
    if (std::exchange(regulating_, false)) call({.verb = Verb::disable_regulation});
    if (std::exchange(constrained_, false)) call({.verb = Verb::disable_constraint});
  }

  void receive(const Act& message, double time) {
    received.insert(message.tag);
    if (!message.has(hla::kReceivedOrdered)) {
      EXPECT_FALSE(constrained_ && message.has(hla::kSentOrdered));
      EXPECT_TRUE(!constrained_ || request_ || had_asynchronous_);
      return;
    }
    EXPECT_TRUE(constrained_ && (request_ || enabling_));
    EXPECT_TRUE(time > time_ || (time == time_ && !closed_)) << time << " at " << time_;
    EXPECT_TRUE(arrivals_.empty() || time >= arrivals_.back());
    seen_["message at the receiver's own time"] += time == time_ ? 1 : 0;
    arrivals_.push_back(time);
  }

  void take_grant(double time) {
    ASSERT_TRUE(request_);
    const auto [manner, asked] = *request_;
    const double first = arrivals_.empty() ? asked : std::min(asked, arrivals_.front());
    if (manner == Manner::flush) {
      EXPECT_TRUE(time >= time_ && time <= first);
      seen_["flush past its grant"] += !arrivals_.empty() && arrivals_.back() > time ? 1 : 0;
    } else {
      EXPECT_EQ(time, manner == Manner::next || manner == Manner::next_available ? first : asked);
      EXPECT_TRUE(arrivals_.empty() || arrivals_.back() <= time);
    }
    bound_ = bound_at(time);
    closed_ = (closed_ && time == time_) || (closes(manner) && constrained_);
    time_ = time;
    request_.reset();
    arrivals_.clear();
  }

  HlaNetwork& network_;
  std::size_t index_;
  Scale scale_;
  Dice dice_;
  Sightings& seen_;

  bool hurried_ = true;
  bool regulating_ = false;
  bool constrained_ = false;
  bool enabling_ = false;
  bool asynchronous_ = false;
  bool had_asynchronous_ = false;
  bool closed_ = false;
  double time_ = 0;
  double lookahead_ = 0;
  Bound bound_;
  std::optional<std::pair<Manner, double>> request_;
  std::vector<double> arrivals_;
  std::vector<std::pair<std::string, double>> retractable_;
};

void expect_no_loss(const std::vector<Rover>& rovers) {
  for (const Rover& sender : rovers) {
    for (const Rover& receiver : rovers) {
      for (const auto& [tag, id] : sender.sent) {
        const std::size_t copies = receiver.received.count(tag);
        if (sender.retracted.contains(tag)) {
          EXPECT_EQ(copies, receiver.told_to_retract.count(id)) << tag;
        } else {
          EXPECT_EQ(copies, &sender == &receiver ? 0U : 1U) << tag;
        }
      }
    }
  }
}

TEST(HlaSimulation, EveryMixOfTimeServicesKeepsTheRulesAndLosesNothing) {
  Sightings seen;
  for (int seed = 1; seed <= seeds() && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Dice dice(seed);
    const Scale scale{{dice.percent(50)}};
    const std::size_t size = dice.between(2, 5);
    HlaNetwork network(dice.roll(), size, scale.type);
    std::vector<Rover> rovers;
    rovers.reserve(size);
    for (std::size_t index = 0; index < size; ++index)
      rovers.emplace_back(network, index, scale, dice.roll(), seen);
    const auto rests = [](const Rover& rover) { return rover.done() || rover.waits(); };
    while (!std::ranges::all_of(rovers, &Rover::done) || !network.quiet()) {
      ASSERT_FALSE(network.quiet() && std::ranges::all_of(rovers, rests)) << "a deadlock";
      ASSERT_FALSE(HasFailure());
      dice.percent(50) ? network.step() : rovers[dice.below(size)].act();
    }
    for (std::size_t index = 0; index < size; ++index) {
      while (network.mirror(index).has_callbacks()) rovers[index].take_callback();
    }
    expect_no_loss(rovers);
    seen["advance under a lease"] += network.leased;
    seen["recalled lease"] += network.recalled;
  }
  EXPECT_EQ(seen.size(), 9U);
  for (const auto& [what, times] : seen) EXPECT_GT(times, 100) << what;
}

// What it sends and asks for depends on all that it has got, in its order.
struct Model {
  Model(std::size_t number, std::uint64_t seed) : index(number), dice(seed) {}

  template <class Send>
  void at(double now, const Send& send) {
    history.push_back("at " + std::to_string(now));
    for (int left = dice.one_of({0, 0, 1, 1, 3}); left > 0; --left)
      send(now + std::max(lookahead, 1.0) + dice.one_of({0, 0, 0, 1, 5}),
           std::to_string(dice.roll()));
    manner = dice.one_of({Manner::to_time, Manner::next});
    asked = now + dice.between(1, 6);
    finished = now >= kLast;
  }
  void get(const std::string& tag) {
    history.push_back(tag);
    dice.stir(std::stoull(tag));
  }

  std::size_t index;
  Dice dice;
  double lookahead = dice.one_of({0, 1, 4, 20});
  Manner manner{};
  double asked = 0;
  bool finished = false;
  std::vector<std::string> history;
};

// Always the one that wakes first, which gets its messages by time, sender and order of sending.
void run_in_one_loop(std::vector<Model>& models) {
  std::vector<std::map<std::tuple<double, std::size_t, int>, std::string>> queues(models.size());
  int sends = 0;
  const auto run = [&](Model& model, double now) {
    model.at(now, [&](double time, const std::string& tag) {
      for (const Model& other : models) {
        if (&other != &model) queues[other.index][{time, model.index, ++sends}] = tag;
      }
    });
  };
  const auto wakes_at = [&](const Model& model) {
    const auto& queue = queues[model.index];
    if (model.finished) return HUGE_VAL;
    if (model.manner == Manner::to_time || queue.empty()) return model.asked;
    return std::min(model.asked, std::get<0>(queue.begin()->first));
  };
  for (Model& model : models) run(model, 0);
  while (!std::ranges::all_of(models, &Model::finished)) {
    Model& model = *std::ranges::min_element(models, {}, wakes_at);
    const double now = wakes_at(model);
    for (auto& queue = queues[model.index];
         !queue.empty() && std::get<0>(queue.begin()->first) <= now; queue.erase(queue.begin())) {
      model.get(queue.begin()->second);
    }
    run(model, now);
  }
}

int run_on_network(std::vector<Model>& models, Dice dice) {
  const Scale scale{{dice.percent(50)}};
  HlaNetwork network(dice.roll(), models.size(), scale.type);
  const auto run = [&](Model& model, double now) {
    const bool hurried = dice.percent(90);
    model.at(now, [&](double time, const std::string& tag) {
      network.call(model.index,
                   {.verb = Verb::send_interaction,
                    .subject = network.ping,
                    .time = scale(time),
                    .tag = tag},
                   hurried);
    });
    network.call(
        model.index,
        model.finished ? Act{.verb = Verb::resign} : advance(model.manner, scale(model.asked)),
        hurried);
  };
  for (const Model& model : models) {
    for (const Verb verb : {Verb::enable_regulation, Verb::enable_constraint}) {
      network.call(model.index, {.verb = verb, .time = scale(model.lookahead)});
      while (!network.mirror(model.index).next_callback()) network.step();
    }
  }
  for (Model& model : models) run(model, 0);
  while (!std::ranges::all_of(models, &Model::finished)) {
    network.step();
    Model& model = models[dice.below(models.size())];
    const auto callback = network.mirror(model.index).next_callback();
    if (callback && callback->verb == Verb::grant) run(model, scale(callback->time));
    if (callback && callback->verb != Verb::grant) model.get(callback->tag);
  }
  return network.leased;
}

TEST(HlaSimulation, TimestampOrderGivesTheAnswerOfOneLoop) {
  int leased = 0;
  for (int seed = 1; seed <= seeds(); ++seed) {
    Dice dice(seed);
    std::vector<Model> expected;
    for (int left = dice.between(2, 5); left > 0; --left)
      expected.emplace_back(expected.size(), dice.roll());
    std::vector<Model> found = expected;
    run_in_one_loop(expected);
    leased += run_on_network(found, dice);
    for (const Model& model : found)
      ASSERT_EQ(model.history, expected[model.index].history) << "seed " << seed;
  }
  EXPECT_GT(leased, seeds());
}

}  // namespace
}  // namespace tactus::simulation
