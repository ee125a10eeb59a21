#include "protocols/coordinator/coordinator.hpp"

#include <algorithm>

#include "protocols/check.hpp"

namespace tactus::protocols {

Coordinator::Coordinator(Ledger ledger, std::unique_ptr<Protocol> protocol, Monitor monitor,
                         std::optional<Ticks> until)
    : ledger_(std::move(ledger)),
      protocol_(std::move(protocol)),
      monitor_(std::move(monitor)),
      until_(until.value_or(kEndOfTime)),
      failed_(ledger_.size()),
      last_spun_(ledger_.size(), kBeforeTime),
      last_ran_(ledger_.size(), ledger_.start()) {}

void Coordinator::on_request(Rank rank, Request&& request) {
  ledger_.record_request(rank, request);
  dispatcher_.route(rank, request);
  monitor_.record(rank, request);
  last_ran_[rank] = std::max(last_ran_[rank], request.committed.last_ran);
  last_spun_[rank] = request.committed.last_spun;
  auto& fault = request.committed.fault;
  if (fault) failed_[rank] = true;
  if (fault && (!fault_ || fault->precedes(*fault_))) {
    fault_ = std::move(fault);
    faulty_ = rank;
  }
}

std::vector<AddressedGrant> Coordinator::decide(Seconds now) {
  ledger_.set_clock(now);
  // With overlap the grants go out first, and the search takes its turn while the members work.
  search_put_off_ = monitor_.settings().overlap == true && !search_put_off_;
  if (!search_put_off_) judge();
  if (verdict_) return {};
  const Search& search = monitor_.search();
  const Tag gvt = ledger_.gvt();
  const Tag bound = end();
  const bool waits = !awaited().empty() || waits_for_search();
  dispatcher_.open(bound, decided_, gvt >= bound || gvt.time > last_allowed() || waits);
  dispatcher_.forbid_overrun(monitor_.breakpoints().any_left());
  dispatcher_.want_details(!held_ && search.wants_details());
  const bool at_barrier = monitor_.settings().overlap == false && waits_for_search();
  if (!at_barrier && ledger_.settled() != kNever) {
    protocol_->decide(ledger_, dispatcher_);
    ledger_.forget_changes();
  }
  if (!held_ && search.waits_for_details()) dispatcher_.fetch_from(search.screen().keepers());
  auto grants = dispatcher_.close();
  check(!ledger_.all_idle() || waits || gvt.time > std::min({pace_, pause_, hold_}),
        "some federate can always go on");
  rounds_ +=
      std::ranges::any_of(grants, [](const auto& each) { return each.grant.permit.has_value(); });
  return grants;
}

bool Coordinator::waits_for_search() const { return search_put_off_ || decided_ < reported_; }

Tag Coordinator::end() const {
  return std::min(after_instant(last_allowed()), fault_ ? after(fault_->tag) : kNever);
}

Ticks Coordinator::expect(Rank rank) {
  const Tag above = std::max(ledger_.highest_horizon(), after_instant(reported_));
  const Ticks time = above.microstep > 0 ? add(above.time, Ticks{1}) : above.time;
  ledger_.expect(rank, time);
  return time;
}

// Every earlier call has then committed, so the last values before its time are known.
std::vector<Rank> Coordinator::awaited() const {
  std::vector<Rank> ranks;
  const Tag settled = ledger_.settled();
  if (verdict_ || !is_start_up(settled) || settled.time > last_allowed() ||
      decided_ < instant_before(settled))
    return ranks;
  for (const auto& [next, rank] : ledger_.by_next()) {
    if (next != settled) break;
    if (ledger_[rank].absent && next < end()) ranks.push_back(rank);
  }
  return ranks;
}

void Coordinator::admit(Rank rank) {
  ledger_.admit(rank);
  dispatcher_.release_retained(rank);
}

Ticks Coordinator::first_to_hold_at() const {
  return std::min(
      until_, std::max({last_instant_below(ledger_.highest_bound()), reported_, ledger_.start()}));
}

// A run with nothing left to do ends at its last call, and gets to no later pause.
bool Coordinator::is_paused() const {
  return !verdict_ && pause_ != kEndOfTime && decided_ >= pause_ &&
         (ledger_.settled() != kNever || pause_ <= monitor_.last_ran());
}

bool Coordinator::is_held() const {
  return !verdict_ && decided_ >= hold_ && ledger_.all_idle() && !waits_for_search();
}

void Coordinator::replace(Rank rank, Tag horizon) {
  if (ledger_[rank].resigned) return;
  ledger_.replace(rank, horizon);
  dispatcher_.forget(rank);
}

void Coordinator::resume_after(Ticks time) {
  monitor_.breakpoints().give_up();  // They have not seen the history.
  monitor_.skip_through(time);
  reported_ = decided_ = time;
}

void Coordinator::drop(Rank rank) {
  Request request;
  request.committed.resigned = true;
  request.effort = ledger_[rank].effort;
  if (!ledger_[rank].resigned) on_request(rank, std::move(request));
}

Counters Coordinator::counters() const {
  Counters all = protocol_->counters();
  all.emplace(all.begin(), "rounds", rounds_);
  const Search& search = monitor_.search();
  all.emplace_back("changes", monitor_.changes());
  all.emplace_back("fetches", search.fetches());
  if (const Inquiry::Counts& counts = search.inquiry().counts(); counts.asked > 0) {
    all.emplace_back("evaluations", counts.asked);
    all.emplace_back("evaluations_ahead", counts.guessed_right);
  }
  return all;
}

Ticks Coordinator::progress() const {
  return std::clamp(decided_, ledger_.start(), monitor_.last_ran());
}

}  // namespace tactus::protocols
