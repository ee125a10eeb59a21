#include "rti/hla/gateway.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocols/engine/digest.hpp"

namespace tactus::rti {

namespace hla = protocols::hla;
using protocols::kEndOfTime;
using protocols::start_up_at;
using protocols::Tag;
using protocols::Ticks;

Gateway::Gateway(const Federation& federation, hla::Archive& archive)
    : federation_(federation),
      host_(archive, *this, *federation.fom),
      translator_(*federation.fom),
      next_(federation.start_time) {}

void Gateway::take(const protocols::Message& message) {
  if (const auto* start = std::get_if<protocols::Start>(&message)) {
    start_ = *start;
    translator_.start(start_);
    started_ = true;
  } else if (const auto* grant = std::get_if<protocols::Grant>(&message)) {
    ++grants_seen_;
    if (grant->permit) horizon_ = grant->permit->horizon;
    while (subtotals_.size() > 1 && subtotals_[1].time <= grant->decided) subtotals_.pop_front();
    for (; !backlog_.empty() && backlog_[0].first <= grant->decided; backlog_.pop_front())
      backlog_bytes_ -= backlog_[0].second;
    owes_request_ = true;
  } else if (std::holds_alternative<protocols::End>(message)) {
    ended_ = true;
  }
}

// HLA's time 0 is the run's start. A time that the run cannot count is its end of time.
Ticks Gateway::run_time_of(Ticks time) {
  if (converted_.first == time) return converted_.second;
  const protocols::Decimal unit = federation_.fom_time_unit;
  Ticks since = kEndOfTime;
  try {
    protocols::Decimal amount{static_cast<std::uint64_t>(count(time)), 0};
    if (host_.only_execution()->time_type().is_float)
      amount = protocols::Decimal::shortest(hla::TimeType::as_double(time));
    since = federation_.resolution.ticks(
        protocols::Decimal{amount.digits * unit.digits, amount.exponent + unit.exponent});
  } catch (const protocols::TimeError&) {  // NOLINT(bugprone-empty-catch)
  }
  converted_ = {time, add(federation_.start_time, since)};
  return converted_.second;
}

// Deciding this instant halves the backlog.
Ticks Gateway::middle_of_backlog() const {
  std::uint64_t left = backlog_bytes_;
  return std::ranges::find_if(
             backlog_,
             [&](const auto& each) { return (left -= each.second) <= start_.backlog / 2; })
      ->first;
}

void Gateway::set_limit() {
  hla::Execution* execution = host_.only_execution();
  if (execution == nullptr) return;
  if (rests()) {
    moved_at_ = Clock::now();
    return execution->timekeeper().limit_to(Ticks{-1});
  }
  execution->timekeeper().limit_to(limit_);
  if (limit_set_for_ == horizon_) return relieve(*execution);
  limit_set_for_ = horizon_;
  moved_at_ = Clock::now();
  std::int64_t allowed = -1;
  // The last few times of all are never granted, so that the search cannot overflow.
  for (std::int64_t refused = count(execution->time_type().last()) - 1; allowed + 1 < refused;) {
    const std::int64_t middle = allowed + (refused - allowed) / 2;
    const Ticks time = run_time_of(Ticks{middle});
    (time != kEndOfTime && start_up_at(time) < horizon_ ? allowed : refused) = middle;
  }
  limit_ = Ticks{allowed};
  execution->timekeeper().limit_to(limit_);
}

// A federate that stands still may be waiting for the others to advance, as at a synchronization
// point, and the standard lets them. No result changes, since what they do waits in `instants_`.
void Gateway::relieve(hla::Execution& execution) {
  constexpr std::chrono::seconds kStandstill{2};
  constexpr std::size_t kMostInstants = std::size_t{1} << 18;
  if (start_up_at(next_) >= horizon_ || Clock::now() - moved_at_ < kStandstill ||
      instants_.size() > kMostInstants || federation_.realtime > 0 ||
      federation_.stop.finish == protocols::StopSettings::Finish::retrospective ||
      laggards().empty()) {
    return;
  }
  const hla::TimeType type = execution.time_type();
  const Ticks earliest = execution.timekeeper().earliest();
  Ticks held = kEndOfTime;
  for (const auto& [handle, member] : execution.world().members) {
    if (!member.clock.request) continue;
    const Ticks time = member.clock.request->target(member.first_queued());
    if (time > limit_ && time > earliest) held = std::min(held, time);
  }
  if (held == kEndOfTime || run_time_of(held) == kEndOfTime) return;
  // Their lead doubles each time, so that leases are of use.
  const Ticks further = type.add(held, type.difference(held, earliest));
  limit_ = run_time_of(further) == kEndOfTime ? held : further;
  execution.timekeeper().limit_to(limit_);
}

// While no federate takes part in time, what has been sent would wait for ever to be counted.
Ticks Gateway::drift(const hla::World& world) {
  using namespace std::chrono_literals;
  constexpr auto kGrace = 1s;  // Many programs send their first values before they regulate.
  constexpr auto kStep = 10ms;
  const auto keeps_time = [](const auto& each) {
    const hla::Clock& clock = each.second.clock;
    return clock.regulation != hla::Role::off || clock.constraint != hla::Role::off ||
           clock.request || clock.time > Ticks{0};
  };
  if (std::ranges::any_of(world.members, keeps_time)) {
    adrift_.reset();
    return next_;
  }
  if (!adrift_ && instants_.empty()) return next_;
  const auto now = Clock::now();
  if (!adrift_) adrift_ = {now, next_};
  const auto elapsed = now - adrift_->first;
  if (federation_.realtime > 0) {
    const std::chrono::duration<double> steps = elapsed - elapsed % kStep;
    const double ticks =
        steps.count() * federation_.realtime / federation_.resolution.seconds(Ticks{1});
    return add(adrift_->second, Ticks{static_cast<std::int64_t>(std::min(ticks, 0x1p62))});
  }
  return elapsed < kGrace || instants_.empty() ? next_ : add(instants_.rbegin()->first, Ticks{1});
}

std::optional<protocols::Message> Gateway::report(bool finished) {
  if (has_left_ || (!started_ && !ended_)) return std::nullopt;
  if (ended_ || resigned_) {
    has_left_ = true;
    protocols::Farewell farewell;
    farewell.subtotals.assign(subtotals_.begin(), subtotals_.end());
    return farewell;
  }
  Ticks earliest = finished ? kEndOfTime : next_;
  hla::Execution* execution = host_.only_execution();
  if (execution != nullptr && !execution->world().members.empty())
    earliest = std::max(next_, run_time_of(execution->timekeeper().earliest()));
  if (execution != nullptr) earliest = std::max(earliest, drift(execution->world()));

  protocols::Request request;
  while (!instants_.empty()) {
    const Ticks time = instants_.begin()->first;
    if (time >= earliest || start_up_at(time) >= horizon_) break;
    commit(time, std::move(instants_.extract(instants_.begin()).mapped()), request);
  }
  if (!instants_.empty()) earliest = std::min(earliest, instants_.begin()->first);
  resigned_ = finished && earliest == kEndOfTime;
  const Tag next = earliest == kEndOfTime ? protocols::kNever : start_up_at(earliest);
  const bool waits = next >= horizon_ || rests();
  if (std::exchange(rested_, rests()) != rests()) owes_request_ = true;
  if (rests()) request.needs_decided = middle_of_backlog();
  if (earliest != next_) moved_at_ = Clock::now();
  if (std::exchange(next_, earliest) == earliest && !(waits && owes_request_) && !resigned_)
    return std::nullopt;

  owes_request_ = false;
  request.grants_seen = grants_seen_;
  request.outlook.next = next;
  request.latest = last_.latest;
  request.effort = last_.effort;
  request.stance = waits ? protocols::Stance::waiting : protocols::Stance::running;
  request.committed.last_ran = last_.committed.last_ran;
  request.committed.resigned = resigned_;
  return request;
}

// In the order that HLA federates get messages: by their senders' names.
void Gateway::commit(Ticks time, Instant instant, protocols::Request& request) {
  protocols::Committed& committed = request.committed;
  subtotals_.push_back({time, subtotals_.back().tally});
  subtotals_.back().tally += instant.tally;
  std::ranges::stable_sort(instant.deeds, {}, &Deed::sender);
  for (auto& [sender, serial, translation] : instant.deeds) {
    if (!translation.error.empty() && !committed.fault)
      committed.fault = {{time, 0}, translation.blamed, translation.error};
    for (protocols::Change& change : translation.changes) {
      change.time = time;
      committed.changes.push_back(std::move(change));
    }
    for (const Translation::Event& event : translation.events) send(event, time, request);
  }
  if (start_.report_instants) committed.instants.push_back(time);
  last_.committed.last_ran = time;
  last_.latest = start_up_at(time);
  ++last_.effort.committed;
}

void Gateway::send(const Translation::Event& event, Ticks time, protocols::Request& request) {
  if (event.slot)
    request.committed.publications.push_back({time, *event.slot, event.sender.number, event.value});
  protocols::Item item{.tag = {time, 0},
                       .sender = event.sender,
                       .sequence = protocols::Sequence{sequence_++},
                       .receiver = {},
                       .size = static_cast<std::uint32_t>(event.value.bytes.size()),
                       .type = event.value.type};
  for (const protocols::Target& target : *event.targets) {
    item.receiver = target.receiver;
    item.input = target.input;
    const bool to_all = target.receiver.number == protocols::kEveryInstance;
    subtotals_.back().tally.sent += to_all ? start_.kinds[target.receiver.kind].count : 1;
    for (protocols::Rank rank = target.first_rank; rank < target.first_rank + target.ranks;
         ++rank) {
      auto batch = std::ranges::find_if(request.batches, [&](const protocols::Batch& each) {
        return each.peer == rank && !each.full();
      });
      if (batch == request.batches.end())
        batch = request.batches.insert(batch, {rank, item.tag, {}, {}});
      batch->items.push_back(item);
      batch->payloads += event.value.bytes;
      if (backlog_.empty() || backlog_.back().first != time) backlog_.emplace_back(time, 0);
      backlog_.back().second += sizeof item + item.size;
      backlog_bytes_ += sizeof item + item.size;
    }
  }
}

std::vector<const hla::Member*> Gateway::laggards() {
  std::vector<const hla::Member*> members;
  hla::Execution* execution = host_.only_execution();
  if (execution == nullptr) return members;
  const Ticks earliest = execution->timekeeper().earliest();
  for (const auto& [handle, member] : execution->world().members) {
    if (!member.clock.request && member.clock.time == earliest) members.push_back(&member);
  }
  const auto is_free = [](const hla::Member* member) {
    return member->clock.regulation == hla::Role::off && member->clock.constraint == hla::Role::off;
  };
  if (!std::ranges::all_of(members, is_free)) std::erase_if(members, is_free);
  return members;
}

// A time that stands for "never" is meant not to be reached.
std::optional<std::string> Gateway::overreach() {
  constexpr std::int64_t kNever = std::int64_t{1} << 62;
  hla::Execution* execution = host_.only_execution();
  if (execution == nullptr) return std::nullopt;
  const hla::TimeType type = execution->time_type();
  const Ticks never = type.is_float ? hla::TimeType::of(double{kNever}) : Ticks{kNever};
  for (const auto& [handle, member] : execution->world().members) {
    if (!member.clock.request) continue;
    const Ticks time = member.clock.request->target(member.first_queued());
    if (time >= never || run_time_of(time) != kEndOfTime) continue;
    return fmt::format(
        R"(HLA federate "{}" has asked for the time {}, which the run cannot count. )"
        "Set fom_time_unit to its unit, or choose a coarser resolution",
        member.name, type.text(time));
  }
  return std::nullopt;
}

// A federate that takes no part in time may be behind the run, and then acts at the run's time.
Gateway::Instant& Gateway::instant_at(Ticks time) {
  return instants_[std::max(next_, run_time_of(time))];
}

void Gateway::sent(const hla::Member& sender, const hla::Act& message, const hla::Object* object) {
  Translation translation =
      translator_.translate(host_.only_execution()->fom(), sender.name, message, object);
  if (translation.empty()) return;
  const bool ordered = message.has(hla::kSentOrdered);
  // In receive order a timestamp may be any time, so only that of a regulating sender is believed.
  Ticks time = sender.clock.request ? sender.clock.request->time : sender.clock.time;
  if (sender.clock.regulating()) time = std::max(time, message.time);
  instant_at(ordered ? message.time : time)
      .deeds.push_back({sender.name, ordered ? message.number : 0, std::move(translation)});
}

void Gateway::retracted(const hla::Member& sender, std::uint64_t serial) {
  for (auto& [time, instant] : instants_) {
    std::erase_if(instant.deeds, [&](const Deed& each) {
      return each.serial == serial && each.sender == sender.name;
    });
  }
}

void Gateway::delivered(const hla::Member& receiver, const hla::Act& message, Ticks time) {
  // The run may have passed the message's own time, but not that of the grant which follows.
  const auto& request = receiver.clock.request;
  if (request && !request->wakes_early()) time = request->time;
  instant_at(time).tally += {1, 1, start_.digest ? hash_of(receiver, message) : 0};
}

// By names, since handles depend on the order of joining.
std::uint64_t Gateway::hash_of(const hla::Member& receiver, const hla::Act& message) {
  using protocols::hash_bytes;
  const hla::Execution& execution = *host_.only_execution();
  const auto& senders = execution.world().federate_names;
  const bool interaction = message.verb == hla::Verb::receive_interaction;
  const hla::Hierarchy& classes =
      interaction ? execution.fom().interactions : execution.fom().objects;
  std::uint64_t hash = hash_bytes(receiver.name, positions_[receiver.name]++);
  hash = hash_bytes(message.federate == hla::kRti ? "" : senders[message.federate - 1], hash);
  hash = hash_bytes(message.tag, hash + count(message.time));
  hash = interaction ? hash_bytes(classes[message.subject].path, hash)
                     : hash_bytes({}, hash + (message.subject & 0xffff'ffff));
  std::uint64_t sum = hash;
  for (const auto [handle, bytes] : message.values)
    sum += hash_bytes(bytes, hash_bytes(classes.field(handle).name, hash));
  return sum;
}

void Gateway::unrepeatable(const hla::Member& member, const char* cause) {
  if (doubted_.emplace(member.handle, cause).second)
    doubts_.insert(fmt::format(R"(HLA federate "{}" {})", member.name, cause));
}

}  // namespace tactus::rti
