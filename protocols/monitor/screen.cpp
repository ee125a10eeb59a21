#include "protocols/monitor/screen.hpp"

#include <algorithm>

#include "protocols/check.hpp"

namespace tactus::protocols {

void Screen::add_condition(const Bound& bound, const Slots& streamed, Evaluator& evaluator) {
  Condition& condition = conditions_.emplace_back();
  const bool sound = append_code(bound.root(), condition.code, [&](const Node& node) {
    bool reads_kept = false;
    bound.for_each_slot(node,
                        [&](const Binding& each) { reads_kept |= !streamed.contains(each.slot); });
    const bool is_call = node.form == Node::Form::call;
    if (!is_call && (reads_kept || node.find_call() != nullptr)) {
      return append_as_terms(bound, node, terms_, condition.code);
    }
    condition.code.push_back(
        {Instruction::Op::id, static_cast<std::uint32_t>(condition.parts.size())});
    auto& part = condition.parts.emplace_back();
    if (!is_call) part = evaluator.add_measure(bound.expression.with_root(node), bound.binder());
    return true;
  });
  check(sound, "what is kept is read only in terms");
}

void Screen::record(Rank rank, Committed& committed) {
  if (committed.kept_from == kEndOfTime && !committed.stretch && !tracks_.contains(rank)) return;
  Track& track = tracks_[rank];
  track.kept_from = committed.kept_from;
  if (!committed.stretch) return;
  check(committed.stretch->during.size() == terms_.size() &&
            committed.stretch->after.size() == terms_.size(),
        "a stretch has a span for each term");
  track.stretches.push_back(std::move(*committed.stretch));
  totals_through_.reset();
}

Ticks Screen::kept_from() const {
  Ticks least = kEndOfTime;
  for (const auto& [rank, track] : tracks_) least = std::min(least, track.kept_from);
  return least;
}

std::vector<Rank> Screen::keepers() const {
  std::vector<Rank> ranks;
  for (const auto& [rank, track] : tracks_) {
    if (track.kept_from != kEndOfTime) ranks.push_back(rank);
  }
  return ranks;
}

bool Screen::rules_out(Evaluator& evaluator, Ticks through) {
  if (conditions_.empty()) return false;
  if (totals_through_ != through) add_up(through);
  return std::ranges::none_of(conditions_, [&](const Condition& condition) {
    bool has_vector = false;  // That is an error, which only the exact test finds.
    const Span span = run(condition.code, stack_, [&](const Instruction& leaf) {
      if (leaf.op == Instruction::Op::constant) return Span::of(leaf.number);
      if (leaf.op == Instruction::Op::load) return totals_[leaf.operand];
      const auto& part = condition.parts[leaf.operand];
      const auto number = part ? evaluator.number(*part) : std::nullopt;
      has_vector = has_vector || (part && !number);
      return number ? Span::of(*number) : Span::anything();
    });
    return has_vector || span.may_be_true();
  });
}

void Screen::add_up(Ticks through) {
  totals_through_ = through;
  totals_.clear();
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    const bool sums = terms_[term].fold == Term::Fold::sum;
    Span total = Span::of(sums ? 0 : kInfinity);
    for (const auto& [rank, track] : tracks_) {
      Span part = track.settled.empty() ? Span{} : track.settled[term];
      for (const Stretch& stretch : track.stretches) {
        if (stretch.first > through) break;
        part.include(stretch.during[term]);
      }
      if (!part.has_numbers()) continue;
      total = sums ? exact_sum_of(total, part)
                   : Span{std::min(total.low, part.low), std::min(total.high, part.high),
                          total.nan || part.nan};
    }
    totals_.push_back(total);
  }
}

void Screen::forget_through(Ticks time) {
  for (auto& [rank, track] : tracks_) {
    for (; !track.stretches.empty() && track.stretches.front().last <= time;
         track.stretches.pop_front()) {
      track.settled = std::move(track.stretches.front().after);
      totals_through_.reset();
    }
  }
}

}  // namespace tactus::protocols
