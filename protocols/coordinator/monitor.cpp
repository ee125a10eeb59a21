#include "protocols/coordinator/monitor.hpp"

#include <algorithm>
#include <functional>

#include "protocols/check.hpp"

namespace tactus::protocols {

void Monitor::stop_when(const Expression& condition, const Binder& bind) {
  condition_ = evaluator_.add_condition(condition, noting(bind));
}

void Monitor::measure(const Expression& expression, const Binder& bind) {
  measures_.push_back(evaluator_.add_measure(expression, noting(bind)));
}

Binder Monitor::noting(const Binder& bind) {
  return [this, bind](const Reference& reference) {
    const Binding binding = bind(reference);
    if (reference.name != "id" || binding.creatable) {
      watched_.resize(std::max<std::size_t>(watched_.size(), binding.slot + 1));
      watched_[binding.slot] = binding;
    }
    return binding;
  };
}

void Monitor::record(Committed& committed) {
  last_ran_ = std::max(last_ran_, committed.last_ran);
  for (const Change& change : committed.changes) {
    check(change.slot < watched_.size() &&
              (change.instance < watched_[change.slot].instances ||
               (watched_[change.slot].creatable && is_created(change.instance))),
          "only watched attributes are reported");
  }
  push(std::move(committed.changes));
  std::vector<Change> instants(committed.instants.size());
  for (std::size_t index = 0; index < instants.size(); ++index) {
    instants[index].time = committed.instants[index];
    instants[index].slot = kNoSlot;
  }
  push(std::move(instants));
}

void Monitor::push(std::vector<Change> changes) {
  if (changes.empty()) return;
  check(changes.front().time > visited_ && std::ranges::is_sorted(changes, {}, &Change::time),
        "an instant is decided only when all of it has been reported");
  pending_.push_back({std::move(changes), 0, arrivals_++});
  std::push_heap(pending_.begin(), pending_.end(), std::greater{});
}

Ticks Monitor::next_pending() const {
  if (visited_ == kBeforeTime) return start_;
  return pending_.empty() ? kEndOfTime : pending_.front().time();
}

void Monitor::apply_changes_at(Ticks time) {
  while (!pending_.empty() && pending_.front().time() == time) {
    std::pop_heap(pending_.begin(), pending_.end(), std::greater{});
    Run& run = pending_.back();
    while (run.time() == time) {
      const Change& change = run.changes[run.next++];
      if (change.slot != kNoSlot) evaluator_.set(change.slot, change.instance, change.value);
    }
    if (run.time() == kEndOfTime) {
      pending_.pop_back();
    } else {
      std::push_heap(pending_.begin(), pending_.end(), std::greater{});
    }
  }
}

std::optional<Ticks> Monitor::search(Ticks through) {
  for (;;) {
    const Ticks next_test = std::min(next_pending(), evaluator_.next_due_for_conditions());
    const Ticks time = std::min(next_test, evaluator_.next_due());
    if (time > through || time == kEndOfTime) return std::nullopt;
    if (time > last_ran_ && visited_ <= last_ran_) measures_when_last_ran_ = measures_at(last_ran_);

    evaluator_.open(time);
    visited_ = time;
    apply_changes_at(time);
    evaluator_.close();
    if (time == next_test && condition_ && evaluator_.holds(*condition_)) return time;
  }
}

std::vector<Outcome> Monitor::measures_at(Ticks time) {
  if (time < visited_) {
    check(time == last_ran_, "measures are not asked for in the past");
    return measures_when_last_ran_;
  }
  if (time > visited_) {
    evaluator_.open(time);
    evaluator_.close();
    visited_ = time;
  }
  std::vector<Outcome> values;
  values.reserve(measures_.size());
  for (const std::size_t measure : measures_) values.push_back(evaluator_.value(measure));
  return values;
}

}  // namespace tactus::protocols
