#include "protocols/recovery/catch_up.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "protocols/check.hpp"
#include "protocols/messages/batches.hpp"

namespace tactus::protocols {
namespace {

bool is_same(const Letter& a, const Letter& b) {
  return std::tie(a.call, a.item.tag, a.item.priority, a.item.type, a.payload) ==
         std::tie(b.call, b.item.tag, b.item.priority, b.item.type, b.payload);
}

bool is_same(const Change& a, const Change& b) {
  const auto same = [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); };
  if (a.time != b.time || a.value.index() != b.value.index()) return false;
  if (const auto* number = std::get_if<double>(&a.value))
    return same(*number, std::get<double>(b.value));
  const auto* vector = std::get_if<std::vector<double>>(&a.value);
  return vector == nullptr ||
         std::ranges::equal(*vector, std::get<std::vector<double>>(b.value), same);
}

}  // namespace

void require_same(const entry::Started& before, Declaration declaration, Ticks saved) {
  declaration.inbox = before.declaration.inbox;
  declaration.resident = before.declaration.resident;
  if (saved == kBeforeTime || declaration.can_checkpoint)
    declaration.can_checkpoint = before.declaration.can_checkpoint;
  if (declaration == before.declaration) return;
  throw Difference(before.start.rank, start_up_at(before.start.time), Difference::Declaration{});
}

CatchUp::CatchUp(Course course, std::unique_ptr<Journal::Reader> reader)
    : course_(course),
      reader_(std::move(reader)),
      retainer_(std::in_place),
      restored_(course.saved == kBeforeTime) {}

Recap CatchUp::next() {
  throw_first_difference(horizon_);
  Recap recap;
  // If not even its start-up had been heard of, its very first request must count.
  const bool runs_nothing = course_.goal <= start_up_at(course_.start);
  over_ = !reader_ || runs_nothing;
  const Tag before = horizon_;
  while (reader_ && (horizon_ == before || runs_nothing)) {
    const bool marked = read_to_mark(recap);
    hand_over(recap, !marked);
    if (!marked) {
      check(restored_, "a journal holds its checkpoints");
      reader_.reset();
      horizon_ = course_.goal;
    } else if (restored_ && decided_ >= course_.start) {
      horizon_ = std::min(after_instant(decided_), course_.goal);
    }
  }
  recap.horizon = horizon_;
  recap.decided = decided_;
  recap.last = over_;
  if (!over_) return recap;
  for (const auto& [name, letter] : std::exchange(sent_, {})) {
    append(recap.suspects, letter.peer, letter.item, letter.payload);
    recap.suspects.back().calls.push_back(letter.call);
  }
  return recap;
}

void CatchUp::finish() {
  for (Recap unwanted; reader_ && !first_ && read_to_mark(unwanted); given_.clear()) {
    throw_first_difference(after_instant(decided_));
  }
  throw_first_difference(kNever);
  over_ = true;
}

bool CatchUp::read_to_mark(Recap& recap) {
  while (std::optional<Entry> entry = reader_->next()) {
    if (auto* sent = std::get_if<entry::Sent>(&*entry)) {
      read(*sent);
    } else if (auto* saved = std::get_if<entry::Saved>(&*entry)) {
      if (restored_ || saved->rank != course_.rank || saved->time != course_.saved) continue;
      recap.checkpoint = std::move(saved->checkpoint);
      restored_ = true;
    } else if (const auto* mark = std::get_if<entry::Mark>(&*entry)) {
      decided_ = mark->decided;
      if (mark->rewinds) forget_after(decided_);
      return true;
    }
  }
  return false;
}

void CatchUp::read(entry::Sent& sent) {
  // A checkpoint holds all that came before it.
  if (!restored_) return;
  for (const Batch& batch : sent.batches) {
    if (batch.peer == course_.rank) file(given_, sent.rank, batch);
    if (sent.rank == course_.rank) file(sent_, batch.peer, batch);
  }
  if (sent.rank != course_.rank) return;
  for (Change& change : sent.changes) {
    if (change.time > course_.saved)
      set_[{change.slot, change.instance}].push_back(std::move(change));
  }
}

void CatchUp::file(Letters& letters, Rank peer, const Batch& batch) const {
  check(batch.calls.size() == batch.items.size(), "a journal knows each item's call");
  for_each_item(batch, [&](std::size_t index, std::string_view payload) {
    const Item& item = batch.items[index];
    if (item.certainty == Certainty::retraction) {
      letters.erase(name_of(item, peer));
    } else if (batch.calls[index].time > course_.saved) {
      letters[name_of(item, peer)] = {peer, batch.calls[index], item, std::string(payload)};
    }
  });
}

void CatchUp::forget_after(Ticks time) {
  for (Letters* letters : {&given_, &sent_}) {
    std::erase_if(*letters, [&](const auto& each) { return each.second.call.time > time; });
  }
  for (auto& [name, changes] : set_) {
    std::erase_if(changes, [&](const Change& change) { return change.time > time; });
  }
}

void CatchUp::hand_over(Recap& recap, bool all) {
  std::vector<Batch> early;
  std::erase_if(given_, [&](const auto& each) {
    const Letter& letter = each.second;
    const bool certain = letter.call.time <= decided_;
    if (!certain && !all) return false;
    Item item = letter.item;
    if (certain) item.certainty = Certainty::final;
    append(item.tag.time < course_.start ? early : recap.batches, letter.peer, item,
           letter.payload);
    return true;
  });
  if (!retainer_) return;
  for (const Batch& batch : early) retainer_->add(batch.peer, batch, course_.start);
  if (!all && decided_ < course_.start) return;
  for (Batch& batch : retainer_->release(course_.start)) recap.batches.push_back(std::move(batch));
  retainer_.reset();
}

void CatchUp::take(Request& request) {
  for (const Batch& batch : std::exchange(request.batches, {})) {
    check(batch.calls.size() == batch.items.size(), "a batch names its calls");
    for_each_item(batch, [&](std::size_t index, std::string_view payload) {
      compare(Letter{batch.peer, batch.calls[index], batch.items[index], std::string(payload)});
    });
  }
  Committed& committed = request.committed;
  for (Change& change : std::exchange(committed.changes, {})) compare(std::move(change));
  committed.instants.clear();
  committed.publications.clear();
  committed.deliveries.clear();
  if (committed.fault && !course_.may_fail) note(committed.fault->tag, *committed.fault);
}

void CatchUp::compare(Letter now) {
  std::optional<Letter> before;
  if (auto found = sent_.extract(name_of(now.item, now.peer))) before = std::move(found.mapped());
  if (before && is_same(*before, now)) return;
  const Tag call = before ? std::min(before->call, now.call) : now.call;
  note(call, Difference::Pair<Letter>{std::move(before), std::move(now)});
}

void CatchUp::compare(Change now) {
  std::optional<Change> before;
  if (std::deque<Change>& changes = set_[{now.slot, now.instance}]; !changes.empty()) {
    before = std::move(changes.front());
    changes.pop_front();
  }
  if (before && is_same(*before, now)) return;
  const Tag call{before ? std::min(before->time, now.time) : now.time, 0};
  note(call, Difference::Pair<Change>{std::move(before), std::move(now)});
}

// The process has run all its calls below the tag, so what is still expected of those is missing.
void CatchUp::throw_first_difference(Tag below) {
  for (const auto& [name, letter] : sent_) {
    if (letter.call < below) note(letter.call, Difference::Pair<Letter>{letter, {}});
  }
  for (const auto& [name, changes] : set_) {
    if (changes.empty() || Tag{changes.front().time, 0} >= below) continue;
    note({changes.front().time, 0}, Difference::Pair<Change>{changes.front(), {}});
  }
  if (first_) throw Difference(*first_);
}

// An error explains whatever else is missing from its call.
void CatchUp::note(Tag call, Difference::Subject subject) {
  const bool is_fault = std::holds_alternative<Fault>(subject);
  if (call >= course_.known && !is_fault) return;
  if (first_ && (is_fault ? first_->call.time < call.time : first_->call <= call)) return;
  if (first_ && std::holds_alternative<Fault>(first_->subject) && first_->call.time == call.time)
    return;
  first_.emplace(course_.rank, call, std::move(subject));
}

}  // namespace tactus::protocols
