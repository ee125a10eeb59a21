// The part of the search that tests the conditions at an instant, or ahead of it.
#include <algorithm>

#include "protocols/monitor/search.hpp"

namespace tactus::protocols {
namespace {

using Evaluate = StopSettings::Evaluate;

constexpr std::size_t kMostCases = 1024;
constexpr std::size_t kMostGuessedChanges = 128;

}  // namespace

void Search::test() {
  Evaluator& evaluator = replay_.evaluator();
  Case found{{Finding::Kind::held, replay_.visited()}};
  asking_ = false;
  for (std::size_t index = 0; index < conditions_.size(); ++index) {
    try {
      auto test = conditions_[index].begin(evaluator, inquiry_);
      if (!test) continue;
      asking_ = asking_ || !test->calls.empty();
      found.tests.emplace_back(index, std::move(*test));
    } catch (const ExpressionError& error) {
      return cases_.push_back(
          {{Finding::Kind::vector, replay_.visited(), {index}, 0, error.what()}});
    }
  }
  if (!found.tests.empty()) cases_.push_back(std::move(found));

  const bool any_seen = 0 < std::erase_if(signs_, [&](const auto& sign) {
                          if (!evaluator.holds(sign.second)) return false;
                          screen_.retire(sign.first);
                          return true;
                        });
  if (any_seen && signs_.empty()) doomed_at_ = replay_.visited();
}

void Search::conclude_cases() {
  for (; !cases_.empty() && !finding_; cases_.pop_front()) {
    auto& [finding, tests] = cases_.front();
    if (!std::ranges::all_of(tests, [](const auto& each) { return each.second.is_ready(); }))
      return;
    for (const auto& [index, test] : tests) {
      if (finding.kind != Finding::Kind::held) break;
      if (conditions_[index].holds(test, finding)) finding.conditions.push_back(index);
    }
    if (!finding.conditions.empty()) finding_ = std::move(finding);
  }
}

bool Search::must_wait() const {
  return cases_.size() >= (settings_.evaluate == Evaluate::sequential ? 1 : kMostCases) ||
         (!cases_.empty() && inquiry_.is_backed_up());
}

bool Search::guesses() const {
  return settings_.evaluate == Evaluate::parallel &&
         std::ranges::any_of(conditions_, &Condition::has_calls);
}

// Past GVT, the values last reported are estimates. Workers that would be idle evaluate with those,
// and their answers are at hand if the estimates come true.
void Search::guess() {
  std::vector<const Change*> changes = replay_.peek(kMostGuessedChanges);
  for (const auto& [rank, preview] : previews_) {
    for (const Change& change : preview) changes.push_back(&change);
  }
  std::erase_if(changes, [this](const Change* change) { return !reads(change->slot); });
  std::ranges::stable_sort(changes, {}, &Change::time);
  changes.resize(std::min(changes.size(), kMostGuessedChanges));

  Evaluator& evaluator = replay_.evaluator();
  const auto ask = [&](Condition& condition) { return condition.guess(evaluator, inquiry_); };
  for (std::size_t index = 0; index < changes.size(); ++index) {
    const Change& change = *changes[index];
    evaluator.suppose(change.slot, change.instance, change.value);
    const bool more =
        index + 1 < changes.size() && changes[index + 1]->time <= test_time_for(change.time);
    if (!more && !std::ranges::all_of(conditions_, ask)) break;
  }
  evaluator.forget_suppositions();
}

}  // namespace tactus::protocols
