// A federate on its own processor: the SDK's loop around the pacer, cut up wherever time passes.
#pragma once

#include <algorithm>
#include <utility>

#include "tests/timed/model.hpp"
#include "tests/timed/network.hpp"
#include "tests/timed/run.hpp"

namespace tactus::timed {

// It follows Session::next_call and Session::exchange. Its history keeps the engine's default
// allowance of memory.
class Process {
 public:
  Process(const elastic::Workload& workload, const Machine& machine, const Options& options,
          const protocols::Welcome& welcome, const protocols::Start& start, Network& network)
      : machine_(machine),
        options_(options),
        network_(network),
        rank_(start.rank),
        inbox_(network.grants(rank_)),
        model_(workload, rank_, options.seed, wall(machine.free_saves ? 0 : workload.save_work),
               now_),
        engine_(welcome, protocols::Directory(welcome, start, {}), &model_),
        pacer_(machine.periods) {
    engine_.begin_start_up(0);
    model_.start(engine_);
    engine_.finish();
  }

  Turn turn() const {
    if (state_ == State::between_calls) return {now_, Turn::Order::sending};
    if (state_ == State::listening) return {now_, Turn::Order::listening};
    if (!has_grant_by(deadline_)) return {deadline_, Turn::Order::timeout};
    return {std::max(now_, inbox_.front().arrival), Turn::Order::sending};
  }

  void take_turn() {
    now_ = turn().time;
    if (state_ == State::between_calls) return go_on();
    if (!has_grant_by(now_)) return resume();
    take_grant();
    state_ = State::listening;
    if (step_ == Step::wait && !engine_.speculating()) resume();
  }

  const elastic::Tally& tally() const { return model_.tally(); }
  std::uint64_t rolled_back() const { return engine_.toll().rolled_back; }
  std::uint64_t deepest_rollback() const { return deepest_rollback_; }

 private:
  using Stance = protocols::Stance;
  using Step = protocols::Pacer::Step;
  enum class State : std::uint8_t { between_calls, blocked, listening };

  static constexpr Seconds kLongestSleep = 0.1;

  void go_on() {
    const auto clock = [this] { return seconds(now_); };
    step_ = pacer_.next(engine_, clock);
    if (step_ != Step::call) return exchange();
    if (options_.on_call) options_.on_call(clock(), rank_, simulated(engine_.tag().time));
    pacer_.begin(engine_, clock);
    model_.call(engine_);
    engine_.finish();
  }

  void exchange() {
    state_ = State::listening;
    if (step_ == Step::report) send_request(Stance::running);
    if (step_ == Step::wait) {
      send_request(Stance::waiting);
      block_until(Wall::max());
    }
    if (step_ == Step::pause) {
      if (engine_.has_news(Stance::pausing)) send_request(Stance::pausing);
      block_until(now_ + std::max(wall(std::min(pacer_.rest(), kLongestSleep)), Wall{1}));
    }
  }

  void send_request(Stance stance) {
    protocols::Request request = pacer_.request(engine_, stance);
    now_ += wall(machine_.message);
    for (const protocols::Batch& batch : request.batches) {
      now_ += wall(machine_.anti_message) * std::ranges::count(batch.items,
                                                               protocols::Certainty::retraction,
                                                               &protocols::Item::certainty);
    }
    network_.send(now_, rank_, std::move(request));
  }

  void block_until(Wall deadline) {
    state_ = State::blocked;
    deadline_ = deadline;
  }

  bool has_grant_by(Wall time) const { return !inbox_.empty() && inbox_.front().arrival <= time; }

  void take_grant() {
    const std::uint64_t before = rolled_back();
    now_ += wall(machine_.message);
    engine_.on_grant(std::move(inbox_.front().message));
    inbox_.pop_front();
    deepest_rollback_ = std::max(deepest_rollback_, rolled_back() - before);
  }

  void resume() {
    pacer_.resume(step_, seconds(now_));
    state_ = State::between_calls;
  }

  const Machine& machine_;
  const Options& options_;
  Network& network_;
  protocols::Rank rank_;
  Inbox<protocols::Grant>& inbox_;

  Wall now_{0};  // It is busy until then.
  State state_ = State::between_calls;
  Step step_ = Step::call;
  Wall deadline_{0};
  std::uint64_t deepest_rollback_ = 0;

  Model model_;
  protocols::Engine engine_;
  protocols::Pacer pacer_;
};

}  // namespace tactus::timed
