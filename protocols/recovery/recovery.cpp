#include "protocols/recovery/recovery.hpp"

#include <algorithm>
#include <utility>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

// A recap holds what lies between two marks.
constexpr std::size_t kMostUnmarked = std::size_t{1} << 20;
// The run goes on at least this many times as long as its last checkpoint took.
constexpr double kRunsForEachSave = 20;

}  // namespace

Recovery::Recovery(Coordinator& coordinator, Journal& journal, Seconds period, Past past)
    : coordinator_(coordinator),
      journal_(journal),
      period_(period),
      members_(coordinator.ledger().size()),
      resumed_after_(past.mark.decided),
      marked_(past.mark.decided) {
  for (auto& [rank, old] : past.members) {
    check(rank < members_.size(), "a journal is of this federation");
    Member& member = members_[rank];
    member.dropped = old.dropped;
    member.saved = old.last_saved;
    last_held_ = std::max(last_held_, old.last_saved);
    if (!old.started || old.dropped) continue;
    if (coordinator_.ledger()[rank].absent)
      coordinator_.expect_again(rank, old.started->start.time);
    member.started = std::move(old.started);
    member.known = after_instant(resumed_after_);
  }
  if (resumed_after_ == kBeforeTime) return;
  recall(*journal_.read(), coordinator_.monitor());
  coordinator_.resume_after(resumed_after_);
}

Recovery::Beginning Recovery::start(Declaration declaration, Start start) {
  const Rank rank = start.rank;
  if (had_started(rank)) require_same(*members_[rank].started, declaration, members_[rank].saved);
  start.journal = true;
  anyone_saves_ = anyone_saves_ || declaration.can_checkpoint;
  journal_.append(members_[rank].started.emplace(std::move(declaration), std::move(start)));
  if (resumed_after_ != kBeforeTime) prepare_catch_up(rank);
  return begin(rank);
}

Recovery::Beginning Recovery::start_again(Rank rank, Declaration declaration) {
  require_same(members_[rank].started.value(), std::move(declaration), members_[rank].saved);
  return begin(rank);
}

Recovery::Beginning Recovery::begin(Rank rank) {
  Member& member = members_[rank];
  Beginning beginning{start_of(rank), {}};
  beginning.start.catches_up = is_away(rank);
  if (is_away(rank)) beginning.recap = member.catch_up->next();
  return beginning;
}

void Recovery::lose(Rank rank) {
  close();
  members_[rank].lost = coordinator_.ledger()[rank].effort;
  members_[rank].rerun.follow(coordinator_.ledger()[rank], members_[rank].known);
  prepare_catch_up(rank);
}

void Recovery::prepare_catch_up(Rank rank) {
  Member& member = members_[rank];
  coordinator_.replace(rank, member.known);
  member.catch_up.emplace(CatchUp::Course{rank, start_of(rank).time, member.saved, member.known,
                                          member.known, coordinator_.has_failed(rank)},
                          journal_.read());
}

void Recovery::drop(Rank rank) {
  members_[rank].catch_up.reset();
  members_[rank].owes_checkpoint = false;
  journal_.append(entry::Dropped{rank});
  coordinator_.drop(rank);
}

Recovery::Outcome Recovery::on_request(Rank rank, Request& request) {
  Member& member = members_[rank];
  if (is_away(rank) && !member.catch_up->is_over()) return follow_catch_up(rank, request);
  member.catch_up.reset();
  request.effort.undone += member.lost.undone;
  request.effort.busy += member.lost.busy;
  request.effort.paused += member.lost.paused;
  if (!coordinator_.verdict()) record(rank, request);
  return {};
}

Recovery::Outcome Recovery::follow_catch_up(Rank rank, Request& request) {
  Member& member = members_[rank];
  const bool had_resigned = coordinator_.ledger()[rank].resigned;
  const Tag through = request.committed.through;
  member.catch_up->take(request);
  if (request.committed.resigned) {
    member.catch_up->finish();
    member.catch_up.reset();
    // Only in a resumed run is the resignation news.
    if (had_resigned || through.time <= resumed_after_) return {!had_resigned, {}};
    throw Difference(rank, through, Difference::Resignation{false});
  }
  if (request.stance != Stance::waiting) return {false, {}};
  Recap recap = member.catch_up->next();
  if (recap.last && had_resigned) throw Difference(rank, through, Difference::Resignation{true});
  if (recap.last) member.rerun.expect(recap.suspects);
  return {false, std::move(recap)};
}

void Recovery::record(Rank rank, Request& request) {
  Committed& committed = request.committed;
  Member& member = members_[rank];
  for (const Batch& batch : request.batches) {
    check(batch.calls.size() == batch.items.size(), "a batch names its calls");
    check(batch.peer < members_.size(), "events travel on declared links");
    members_[batch.peer].rerun.note_arrival(batch.least);
  }
  if (member.known < member.rerun.firm()) member.rerun.inspect(rank, request.batches);
  // A process with no entities has no calls, not even at start-up.
  member.known = std::max(member.known, after(committed.through));
  if (request.batches.empty() && committed.changes.empty() && committed.instants.empty()) return;
  // The lists are only lent.
  Entry entry = entry::Sent{rank, std::move(request.batches), std::move(committed.changes),
                            std::move(committed.instants)};
  auto& sent = std::get<entry::Sent>(entry);
  for (const Batch& batch : sent.batches) {
    unmarked_bytes_ += batch.items.size() * sizeof(Letter) + batch.payloads.size();
  }
  unmarked_bytes_ += sent.changes.size() * sizeof(Change);
  journal_.append(entry);
  for (Batch& batch : sent.batches) batch.calls.clear();
  request.batches = std::move(sent.batches);
  committed.changes = std::move(sent.changes);
  committed.instants = std::move(sent.instants);
}

void Recovery::plan(Seconds now) {
  if (unmarked_bytes_ >= kMostUnmarked && coordinator_.resumable() > marked_) write_mark({});
  if (!anyone_saves_ || saving_since_) return;
  if (!due_at_) due_at_ = now + period_;
  const Ticks until = coordinator_.until();
  if (coordinator_.resumable() < coordinator_.decided()) {
    coordinator_.hold_at(kEndOfTime);
  } else if (coordinator_.hold() >= until) {
    // One at `until` lets a later run go on from there.
    const Ticks soonest = std::max(coordinator_.first_to_hold_at(), add(last_held_, Ticks{1}));
    const Ticks next = now >= *due_at_ ? std::min(soonest, until) : until;
    coordinator_.hold_at(next <= last_held_ ? kEndOfTime : next);
  }
}

void Recovery::save(Seconds now) {
  if (!saving_since_) {
    saving_since_ = now;
    begin_saving();
  }
  bool asked = false;
  for (Rank rank = 0; rank < members_.size(); ++rank) {
    if (!members_[rank].owes_checkpoint) continue;
    coordinator_.ask_to_save(rank);
    asked = true;
  }
  // One that had resigned may be catching up, and reading the journal.
  const auto reads = [](const Member& member) { return member.catch_up.has_value(); };
  if (!asked) finish_saving(now, std::ranges::none_of(members_, reads));
}

void Recovery::begin_saving() {
  last_held_ = coordinator_.hold();
  write_mark({});
  if (cuts()) journal_.begin_segment();
  for (Rank rank = 0; rank < members_.size(); ++rank) {
    Member& member = members_[rank];
    member.owes_checkpoint =
        coordinator_.ledger()[rank].present() && member.started->declaration.can_checkpoint;
  }
}

void Recovery::on_checkpoint(Rank rank, Checkpoint checkpoint) {
  Member& member = members_[rank];
  check(std::exchange(member.owes_checkpoint, false), "a checkpoint has been asked for");
  if (checkpoint.declined) return;
  journal_.append(entry::Saved{rank, coordinator_.hold(), cuts(), std::move(checkpoint)});
  member.saved = coordinator_.hold();
  ++checkpoints_;
}

void Recovery::finish_saving(Seconds now, bool may_cut) {
  journal_.append(entry::Mark{marked_, false, {}});
  if (cuts()) {
    const Monitor& monitor = coordinator_.monitor();
    Cut cut{{}, {}, monitor.remembered(), monitor.remembers()};
    for (Rank rank = 0; rank < members_.size(); ++rank) {
      Member& member = members_[rank];
      if (member.saved == coordinator_.hold()) cut.saved.insert(rank);
      if (std::exchange(member.idles, coordinator_.ledger()[rank].resigned))
        cut.departed.insert(rank);
    }
    if (may_cut) journal_.cut(std::move(cut));
  }
  journal_.flush();
  due_at_ = now + std::max(period_, kRunsForEachSave * (now - *saving_since_));
  saving_since_.reset();
  coordinator_.hold_at(kEndOfTime);
}

// A quiet run has decided instants without end, but stops at its last call.
Ticks Recovery::reach() const {
  const Ticks held = coordinator_.is_held() ? coordinator_.hold() : last_held_;
  return std::max(marked_,
                  std::min(coordinator_.resumable(), std::max(coordinator_.progress(), held)));
}

void Recovery::write_mark(std::vector<Tag> horizons) {
  marked_ = reach();
  unmarked_bytes_ = 0;
  journal_.append(entry::Mark{marked_, false, std::move(horizons)});
}

Ticks Recovery::mark() {
  if (reach() == marked_) return marked_;
  write_mark({});
  journal_.flush();
  return marked_;
}

Ticks Recovery::close() {
  std::vector<Tag> horizons;
  for (Rank rank = 0; rank < members_.size(); ++rank) {
    const Permit& permit = coordinator_.ledger()[rank].permit;
    horizons.push_back(
        std::max(members_[rank].known, permit.conditional ? kStartUp : permit.horizon));
  }
  write_mark(std::move(horizons));
  journal_.flush();
  return marked_;
}

}  // namespace tactus::protocols
