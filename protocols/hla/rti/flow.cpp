#include "protocols/hla/rti/flow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tactus::protocols::hla {
namespace {

constexpr std::uint64_t kUsualRoom = std::uint64_t{8} << 20;
constexpr Seconds kDoublesEvery = 2;
// One that waits in a call may still take callbacks on another thread, and says so within this.
constexpr Seconds kLongestSilence = 0.25;

bool waits_at_sync_point(const World& world, Handle waiter, Handle awaited) {
  return std::ranges::any_of(world.sync_points, [&](const auto& each) {
    const SyncPoint& point = each.second;
    return point.federates.contains(waiter) && !point.awaited.contains(waiter) &&
           point.awaited.contains(awaited);
  });
}

// Whether what the RTI keeps for the receiver can go out only after the sender has gone on.
bool needs(const World& world, const Member& receiver, const Member& sender) {
  const std::optional<Advance>& request = receiver.clock.request;
  return receiver.paused() ||
         (request && sender.clock.time <= request->target(receiver.first_queued())) ||
         waits_at_sync_point(world, receiver.handle, sender.handle);
}

}  // namespace

void Flow::forget(Connection connection) {
  senders_.erase(connection);
  receivers_.erase(connection);
  post_.forget(connection);
}

void Flow::answer(Connection to, Verb call, Act answer) {
  if (senders_.contains(to) || (is_throttled(call) && !post_.load(to).crowded.empty())) {
    senders_[to].answers.push_back(std::move(answer));
  } else {
    post_.send(to, std::move(answer));
  }
}

std::vector<Connection> Flow::waiting() const {
  std::vector<Connection> all;
  all.reserve(senders_.size());
  for (const auto& [connection, sender] : senders_) all.push_back(connection);
  return all;
}

Flow::Verdict Flow::judge(const World& world, const Member& sender, Seconds now) {
  std::optional<Connection>& awaited = senders_.at(sender.connection).awaited;
  awaited.reset();
  const auto& crowded = post_.load(sender.connection).crowded;
  for (const auto& [handle, receiver] : world.members) {
    if (!crowded.contains(receiver.connection)) continue;
    const Post::Load& load = post_.load(receiver.connection);
    Receiver& known = receivers_[receiver.connection];
    // One message never makes its sender wait, however large.
    const std::uint64_t all = load.unread() + receiver.kept;
    const std::uint64_t backlog = all - std::min(all, load.last);
    const std::uint64_t room = std::min(kUsualRoom, known.limit / 4);
    if (backlog <= room) continue;

    const Seconds still = standstill(receiver, now);
    const bool in_vain =
        (load.unread() <= room && needs(world, receiver, sender)) ||
        (still >= kLongestSilence && leads_back(receiver.connection, sender.connection));
    const double eased = room * std::exp2(std::min(std::floor(still / kDoublesEvery), 64.0));
    if (backlog <= known.limit && (in_vain || backlog <= eased)) continue;
    if (!in_vain) {
      awaited = receiver.connection;
      return {false};
    }
    return {false, fmt::format(R"(more than {:.0f} MB of messages are held for HLA federate "{}", )"
                               R"(which cannot take them before "{}" goes on, and that one keeps )"
                               "sending. Let it advance or evoke between its sends",
                               known.limit / 1e6, receiver.name, sender.name)};
  }
  return {};
}

Seconds Flow::standstill(const Member& receiver, Seconds now) {
  Receiver& known = receivers_[receiver.connection];
  const std::pair done{post_.load(receiver.connection).taken, receiver.clock.time};
  if (std::exchange(known.done, done) != done) known.still_since = now;
  return now - known.still_since;
}

bool Flow::leads_back(Connection from, Connection to) const {
  std::optional at = from;
  for (std::size_t steps = 0; at && at != to && steps < senders_.size(); ++steps)
    at = awaited_by(*at);
  return at == to;
}

void Flow::release(Connection sender) {
  const auto waiting = senders_.extract(sender);
  for (Act& answer : waiting.mapped().answers) post_.send(sender, std::move(answer));
  post_.load(sender).crowded.clear();
}

void Flow::refuse(Connection sender, const std::string& why) {
  senders_.at(sender).answers.front() = {
      .verb = Verb::violation, .text = "RTIinternalError", .tag = why};
}

std::optional<Connection> Flow::awaited_by(Connection sender) const {
  const auto found = senders_.find(sender);
  return found == senders_.end() ? std::nullopt : found->second.awaited;
}

}  // namespace tactus::protocols::hla
