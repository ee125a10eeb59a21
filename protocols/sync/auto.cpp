#include "protocols/sync/auto.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocols/sync/registry.hpp"

namespace tactus::protocols {
namespace {

// With this share of the cores' time put to use, no protocol can be much faster.
constexpr double kBusyEnough = 0.85;
// A challenger must be faster by this much, so that noise does not switch to and fro.
constexpr double kBar = 1.04;
// Windows pay if most members have work in each.
constexpr double kDenseEnough = 0.25;
// A loser rests for this many times what its trial has cost, and for longer each time.
constexpr double kThrift = 50;
constexpr double kMostPatience = 16;
// A change of this factor in the calls for each grant is a new phase, in which all may try again.
// It must last for longer than a trial of the holder's own tuner, which changes that figure too.
constexpr double kNewPhase = 3;
constexpr int kWindowsOfNewPhase = 8;
constexpr int kGrace = 6;

}  // namespace

void Auto::decide(const Ledger& ledger, Grants& grants) {
  // Only its start-up shows what a member promises.
  if (!candidates_[holder_].protocol) {
    if (ledger.gvt() == start_up_at(ledger.start()) && !grants.all_idle()) return;
    begin(ledger, grants);
  }
  if (!settings_.paced) follow_trials(ledger, grants);
  const Family wanted = trials_.challengers_turn() ? challenger_ : holder_;
  Protocol& protocol = *candidates_[wanted].protocol;
  if (std::exchange(running_, wanted) != wanted) protocol.resume(ledger);
  protocol.decide(ledger, grants);
  if (running_ == optimistic) {
    recalling_ = true;
  } else if (recalling_ || ledger.anything_uncommitted()) {
    recall_speculators(ledger, grants);
  }
}

// A conservative protocol would leave them pausing, and their calls uncommitted.
void Auto::recall_speculators(const Ledger& ledger, Grants& grants) {
  recalling_ = false;
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    const Account& account = ledger[rank];
    if (!account.present() || !grants.governs(rank)) continue;
    const bool at_large = account.permit.limit != kStartUp;
    recalling_ = recalling_ || at_large;
    if (at_large || account.uncommitted != kNever) {
      grants.offer(rank, {.horizon = ledger.safe_for_all()});
    }
  }
}

void Auto::begin(const Ledger& ledger, const Grants& grants) {
  bool appointments = false;
  bool on_the_heels = false;  // Some process can roll back, and has no lookahead to wait by.
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    if (!grants.governs(rank)) continue;
    const Account& account = ledger[rank];
    appointments = appointments || !account.outlook.appointments.empty();
    const auto is_instant = [&](const Link& link) {
      return std::max(link.lookahead, ledger[link.peer].outlook.lookahead) == Ticks{0};
    };
    on_the_heels = on_the_heels || (account.terms.speculates() &&
                                    std::ranges::any_of(account.predecessors, is_instant));
  }
  candidates_[by_paths].name = appointments ? "appointments" : "lookahead";
  candidates_[by_windows].name = "yawns";
  candidates_[optimistic].name = "elastic";
  for (Candidate& each : candidates_) each.protocol = make_protocol(each.name, settings_);

  std::string why = appointments ? "the model makes appointments" : "it suits any model";
  if (on_the_heels && !appointments && !settings_.paced && settings_.cores > 1) {
    holder_ = running_ = optimistic;
    why = "there is no lookahead, and the model can roll back";
  }
  choices_.push_back({ledger.start(), candidates_[holder_].name, "to begin with, as " + why});
}

void Auto::follow_trials(const Ledger& ledger, const Grants& grants) {
  switch (trials_.follow(ledger)) {
    case Trials::News::none:
      break;
    case Trials::News::window:
      challenge(ledger, signs(ledger, grants));
      break;
    case Trials::News::lost:
      rest(challenger_, ledger, trials_.ratio());
      break;
    case Trials::News::won:
      choices_.push_back({ledger.gvt().time, candidates_[challenger_].name, reason(before_trial_)});
      rest(std::exchange(holder_, challenger_), ledger, 1 / trials_.ratio());
      usual_grain_ = 0;
      ++switches_;
  }
}

Auto::Signs Auto::signs(const Ledger& ledger, const Grants& grants) const {
  Signs signs;
  double present = 0;
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    const Account& account = ledger[rank];
    if (!account.present()) continue;
    ++present;
    if (!grants.governs(rank) || account.predecessors.empty()) continue;
    ++signs.members;
    signs.speculators += account.terms.speculates() ? 1 : 0;
  }
  const Reading& last = trials_.holder();
  present = std::max(present, 1.0);
  signs.cores = std::min<double>(settings_.cores, present);
  signs.density =
      last.committed * count(ledger.least_lookahead()) / std::max(last.ticks, 1.0) / present;
  signs.grain = (last.committed + 1) / (last.grants + 1);
  signs.computing = last.busy * (1 - last.share_undone()) / (last.wall * signs.cores);
  return signs;
}

void Auto::challenge(const Ledger& ledger, const Signs& signs) {
  if (signs.members == 0 || signs.computing >= kBusyEnough) return;
  const bool unusual = usual_grain_ > 0 &&
                       std::max(signs.grain / usual_grain_, usual_grain_ / signs.grain) > kNewPhase;
  unusual_windows_ = unusual ? unusual_windows_ + 1 : 0;
  if (unusual_windows_ == kWindowsOfNewPhase) {
    for (Candidate& each : candidates_) each = {each.name, std::move(each.protocol)};
    usual_grain_ = 0;
  }
  if (usual_grain_ == 0) usual_grain_ = signs.grain;

  const auto fits = [&](Family family) {
    if (family == optimistic) return signs.speculators > 0;
    return family == by_paths || signs.density >= kDenseEnough;
  };
  for (const Family family : {optimistic, by_windows, by_paths}) {
    if (family == holder_ || !fits(family) || ledger.clock() < candidates_[family].rests_until) {
      continue;
    }
    challenger_ = family;
    before_trial_ = signs;
    return trials_.begin(ledger, kBar, family == optimistic ? kGrace : 0);
  }
}

void Auto::rest(Family loser, const Ledger& ledger, double ratio) {
  Candidate& candidate = candidates_[loser];
  const Seconds cost = trials_.length() * std::max(1 - ratio, 0.1);
  candidate.rests_until = ledger.clock() + kThrift * candidate.patience * cost;
  candidate.patience = std::min(2 * candidate.patience, kMostPatience);
}

std::string Auto::reason(const Signs& signs) const {
  std::string text = fmt::format(
      "in a trial it was {:.2f} times as fast as {}, which put {:.0f}% of {} core{} to use, with "
      "{:.3g} calls a process in each lookahead",
      trials_.ratio(), candidates_[holder_].name, 100 * std::min(signs.computing, 1.0), signs.cores,
      signs.cores == 1 ? "" : "s", signs.density);
  if (challenger_ != optimistic) return text;
  return text +
         fmt::format("; it rolls back {:.0f}% of its calls", 100 * trials_.holder().share_undone());
}

Counters Auto::counters() const {
  Counters all{{"switches", switches_}};
  if (!candidates_[holder_].protocol) return all;
  for (auto& counter : candidates_[holder_].protocol->counters()) all.push_back(std::move(counter));
  return all;
}

}  // namespace tactus::protocols
