// The cell for the functions over observations.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "protocols/termination/cell.hpp"
#include "protocols/termination/code.hpp"
#include "protocols/termination/statistic.hpp"

namespace tactus::protocols::expressions {

// It is shown every value that is set, and not only the last of an instant.
class Observer final : public Recorder {
 public:
  // `code` loads the value. Those that are set before `from` do not count.
  Observer(const Node& node, Code code, Ticks from)
      : statistic_(node), code_(std::move(code)), from_(from) {}

  void observe(std::uint64_t instance, const Value& value) {
    for (const double x : value.numbers()) {
      if (!is_known(x)) continue;
      fresh_.emplace_back(instance, run(code_, stack_, [x](const Instruction& leaf) {
                            return leaf.op == Instruction::Op::constant ? leaf.number : x;
                          }));
    }
  }

  Ticks record(Ticks now) override {
    if (now >= from_ && !fresh_.empty()) {
      // Processes report in any order.
      if (fresh_.size() > 1) std::ranges::stable_sort(fresh_, {}, &Observation::first);
      for (const auto& [instance, x] : fresh_) statistic_.add(x, 1);
      stale_ = true;
    }
    fresh_.clear();
    return kEndOfTime;
  }

  void refresh(Ticks /*now*/) override {
    if (!std::exchange(stale_, false)) return;
    statistic_.show(result_);
    store(0, result_);
  }

 private:
  using Observation = std::pair<std::uint64_t, double>;

  Statistic statistic_;
  Code code_;
  Ticks from_;
  std::vector<double> stack_;
  std::vector<Observation> fresh_;
  bool stale_ = true;
  Value result_;
};

}  // namespace tactus::protocols::expressions
