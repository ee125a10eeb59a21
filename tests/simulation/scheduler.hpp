// Picks what happens next in a simulated federation.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "tests/simulation/dice.hpp"

namespace tactus::simulation {

enum class Move : std::uint8_t {
  work,       // A process starts up, runs one call, or finds that it must wait.
  report,     // It sends a request that does not wait.
  hear,       // The next message from the RTI reaches it.
  hear_peer,  // The next parcel on one of its direct links reaches it.
  give_up,    // It sends the waiting request that it has put off.
  be_heard,   // Its next message reaches the RTI.
  decide,     // The RTI decides.
};

struct Turn {
  Move move;
  std::uint32_t rank;
};

// Each move of each process has a weight, so that some processes and links starve. Every possible
// move but a report comes in the end.
class Scheduler {
 public:
  Scheduler(Dice dice, std::uint32_t processes)
      : dice_(dice), weights_(processes), spread_(dice_.one_of({0, 3, 6, 9})) {
    reweigh();
  }

  void allow(Move move, std::uint32_t rank) {
    total_ += weights_[rank][static_cast<std::size_t>(move)];
    allowed_.push_back({{move, rank}, total_});
  }

  bool anything_allowed() const { return total_ != 0; }

  // One of the moves allowed since the last pick, if there is any.
  std::optional<Turn> pick() {
    if (total_ == 0) return std::nullopt;
    const std::uint64_t lot = dice_.below(total_);
    auto chosen = allowed_.begin();
    while (chosen->running_total <= lot) ++chosen;
    const Turn turn = chosen->turn;
    allowed_.clear();
    total_ = 0;
    if (++picks_ == next_change_) reweigh();
    return turn;
  }

 private:
  struct Allowed {
    Turn turn;
    std::uint64_t running_total;
  };

  // Weights last longer as the run goes on, so that a long run has long droughts.
  void reweigh() {
    const int reporting = dice_.one_of({0, 50, 100});
    for (auto& weights : weights_) {
      for (std::uint64_t& weight : weights) weight = std::uint64_t{1} << dice_.between(0, spread_);
      if (!dice_.percent(reporting)) weights[static_cast<std::size_t>(Move::report)] = 0;
    }
    next_change_ = 2 * picks_ + dice_.between(50, 2000);
  }

  Dice dice_;
  std::vector<std::array<std::uint64_t, 7>> weights_;  // By rank and move.
  int spread_;
  std::vector<Allowed> allowed_;
  std::uint64_t total_ = 0;
  std::uint64_t picks_ = 0;
  std::uint64_t next_change_ = 0;
};

}  // namespace tactus::simulation
