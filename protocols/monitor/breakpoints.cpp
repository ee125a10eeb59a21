#include "protocols/monitor/breakpoints.hpp"

#include <algorithm>

namespace tactus::protocols {

void Breakpoints::add(const Bound& condition) {
  left_.push_back(replay_.evaluator().add_condition(condition.expression, condition.binder()));
  replay_.note_slots(condition);
  condition.for_each_slot(condition.root(), [&](const Binding& each) { slots_.insert(each.slot); });
  if (needs_every_instant()) replay_.follow_every_instant();
}

std::optional<Breakpoints::Hit> Breakpoints::advance(Ticks through) {
  while (any_left()) {
    Hit hit{std::min(replay_.next(), replay_.evaluator().next_due()), {}, {}};
    if (hit.time > through || hit.time == kEndOfTime) break;
    replay_.visit(hit.time);
    std::erase_if(left_, [&](std::size_t condition) {
      try {
        if (!replay_.evaluator().holds(condition)) return false;
      } catch (const ExpressionError& error) {
        hit.error = error.what();
      }
      hit.conditions.push_back(condition);
      return true;
    });
    if (!hit.conditions.empty()) return hit;
  }
  return std::nullopt;
}

}  // namespace tactus::protocols
