#include "protocols/wire/waiting.hpp"

#include <sched.h>

#include <algorithm>
#include <utility>

namespace tactus::wire {
namespace {

using namespace std::chrono_literals;

// A vigil lasts for both. The first is a few times what it takes to wake a sleeper, or two that
// have fallen asleep would never find each other awake again.
constexpr Clock::duration kLongestVigil = 400us;
constexpr int kFewestTurns = 4;
// A longer turn has gone to another thread.
constexpr Clock::duration kEmptyTurn = 2us;
constexpr int kMostCutWaits = 64;

// A turn as long as this has gone to a process that computes.
constexpr Clock::duration kLostTurn = 1ms;
constexpr Clock::duration kMostCounted = 4ms;  // The rest may have been a stop in a debugger.
constexpr Clock::duration kGainOfAVigil = 40us;
constexpr Clock::duration kMostDebt = 8ms;
constexpr Clock::duration kShortestBreak = 25ms;
constexpr Clock::duration kLongestBreak = 1s;

}  // namespace

bool Vigil::keep(Clock::time_point until, absl::FunctionRef<bool()> look) {
  const bool is_cut = cut_waits_ > 0;
  if (is_cut) --cut_waits_;
  if (is_cut && !guards_core_) return false;
  const auto began = Clock::now();
  if (began < resumes_at_) return false;
  const Clock::duration spent_before = spent_;
  auto now = began;
  for (int turns = 1, shared = 0;; ++turns) {
    sched_yield();
    const auto before = std::exchange(now, Clock::now());
    spent_ = spent_before + (now - began);
    if (now - before >= kLostTurn) {
      note_loss(now, now - before);
      return look();
    }
    if (look()) break;
    shared += now - before > kEmptyTurn ? 1 : 0;
    if (now >= until || (is_cut && shared > 0)) return false;
    if (turns >= kFewestTurns && now - began >= kLongestVigil) {
      guards_core_ = shared > turns / 2;
      cut_waits_ = std::exchange(next_cut_, std::min(2 * next_cut_ + 1, kMostCutWaits));
      return false;
    }
  }
  if (!is_cut) next_cut_ /= 2;
  note_gain();
  return true;
}

void Vigil::note_gain() {
  debt_ = std::max(debt_ - kGainOfAVigil, {});
  if (debt_ == Clock::duration::zero()) break_ = {};
}

void Vigil::note_loss(Clock::time_point now, Clock::duration lost) {
  debt_ = std::min(debt_ + std::min(lost, kMostCounted), kMostDebt);
  if (debt_ < kMostDebt) return;
  break_ = std::clamp(2 * break_, kShortestBreak, kLongestBreak);
  resumes_at_ = now + break_;
}

bool Sleep::take(Clock::duration longest) {
  if (cancelled_) return true;
  const std::int64_t length = std::max(longest, {}) / 1ns;
  const timespec parts{length / 1'000'000'000, length % 1'000'000'000};
  return ppoll(sources_.data(), sources_.size(), &parts, nullptr) >= 0;
}

bool Sleep::was_ended_by(int descriptor) const {
  return std::ranges::any_of(
      sources_, [&](const pollfd& each) { return each.fd == descriptor && each.revents != 0; });
}

}  // namespace tactus::wire
