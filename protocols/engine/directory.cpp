#include "protocols/engine/directory.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <numeric>

#include "protocols/check.hpp"

namespace tactus::protocols {
namespace {

struct Address {
  std::string_view stem;
  std::optional<std::uint64_t> number;
};

Address split(std::string_view receiver) {
  const auto open = receiver.find('[');
  if (open == std::string_view::npos || !receiver.ends_with(']')) return {receiver, {}};
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(&receiver[open + 1], &receiver.back(), number);
  if (error != std::errc{} || end != &receiver.back()) return {receiver, {}};
  return {receiver.substr(0, open), number};
}

bool goes_by(const Kind& kind, std::string_view stem) {
  if (kind.entity_type.empty()) return stem == kind.federate;
  return stem == kind.entity_type || stem == kind.federate + "." + kind.entity_type;
}

}  // namespace

Directory::Directory(const Welcome& welcome, Start start, const std::vector<Placement>& placements)
    : federate_(welcome.federate),
      start_(std::move(start)),
      first_rank_(start_.rank - welcome.index),
      processes_(welcome.count),
      least_lookahead_(welcome.lookahead),
      places_(start_.kinds.size()),
      groups_(start_.kinds.size()),
      ranges_(start_.kinds.size()) {
  for (const Route& route : start_.routes) {
    for (const Target& target : route.targets) {
      least_lookahead_ = std::min(least_lookahead_, target.lookahead.value_or(kEndOfTime));
    }
  }
  for (const Placement& placement : placements) {
    const auto kind = own_kind(placement.entity_type);
    place(kind, placement.processes);
    can_create_ = can_create_ || start_.kinds[kind].creatable;
    has_groups_ = has_groups_ || !placement.groups.empty();
    groups_[kind] = placement.groups;
  }
  if (placements.empty()) {
    std::vector<std::uint32_t> replicas(welcome.count);
    std::iota(replicas.begin(), replicas.end(), 0);
    place(own_kind(""), replicas);
  }
}

void Directory::place(std::uint32_t kind, const std::vector<std::uint32_t>& processes) {
  const auto next_actor = [this] { return static_cast<ActorIndex>(actors_.size()); };
  ranges_[kind].first = next_actor();
  places_[kind].reserve(processes.size());
  for (std::uint64_t number = 0; number < processes.size(); ++number) {
    const Rank rank = first_rank_ + processes[number];
    places_[kind].push_back({rank, next_actor()});
    if (rank == start_.rank) actors_.push_back({kind, number});
  }
  ranges_[kind].second = next_actor();
}

std::uint32_t Directory::own_kind(std::string_view entity_type) const {
  const auto found = std::ranges::find_if(start_.kinds, [&](const Kind& kind) {
    return kind.federate == federate_ && kind.entity_type == entity_type;
  });
  check(found != start_.kinds.end(), "the start lists every declared kind");
  return found - start_.kinds.begin();
}

std::pair<ActorIndex, ActorIndex> Directory::actors_for(Id receiver) {
  check(receiver.kind < places_.size(), "a receiver is of a known kind");
  if (receiver.number == kEveryInstance) return ranges_[receiver.kind];
  if (is_created(receiver.number)) {
    check(start_.kinds[receiver.kind].creatable, "only a creatable type has created entities");
    if (place_of(receiver).rank != start_.rank) return {};
    const auto [found, added] =
        created_.try_emplace({receiver.kind, receiver.number}, actors_.size());
    if (added) actors_.push_back(receiver);
    return {found->second, found->second + 1};
  }
  check(receiver.number < places_[receiver.kind].size(), "a receiver belongs to this federate");
  const Place place = place_of(receiver);
  return {place.actor, place.actor + (place.rank == start_.rank ? 1 : 0)};
}

bool Directory::in_one_group(Id sender, Id receiver) const {
  if (sender == receiver) return true;
  const auto& senders = groups_[sender.kind];
  const auto& receivers = groups_[receiver.kind];
  return sender.number < senders.size() && receiver.number < receivers.size() &&
         senders[sender.number] == receivers[receiver.number];
}

const std::vector<Target>& Directory::subscribers(std::string_view topic) const {
  const auto found = std::ranges::find(start_.routes, topic, &Route::topic);
  return found == start_.routes.end() ? nobody_ : found->targets;
}

std::vector<Target> Directory::narrow(const std::vector<Target>& subscribers,
                                      std::string_view receiver) const {
  const Address address = split(receiver);
  std::vector<Target> named;
  for (Target target : subscribers) {
    const Kind& kind = start_.kinds[target.receiver.kind];
    const std::uint64_t number = address.number.value_or(kind.count == 1 ? 0 : kind.count);
    const bool exists = number < kind.count || (kind.creatable && is_created(number));
    if (!exists || !goes_by(kind, address.stem)) continue;
    if (target.receiver.number != number && target.receiver.number != kEveryInstance) continue;
    target.receiver.number = number;
    // A send within a group may be sooner than the lookahead, so it must not leave the process.
    if (kind.federate == federate_) {
      target.first_rank = place_of(target.receiver).rank;
      target.ranks = 1;
    }
    if (!named.empty() && named.front().receiver != target.receiver) return {};
    named.push_back(target);
  }
  return named;
}

std::string Directory::describe(const std::vector<Target>& subscribers) const {
  std::map<std::uint32_t, std::pair<std::uint64_t, std::uint64_t>> spans;
  for (const Target& target : subscribers) {
    const auto [kind, number] = target.receiver;
    const bool all = number == kEveryInstance;
    auto& [least, most] = spans.try_emplace(kind, all ? 0 : number, 0).first->second;
    least = std::min(least, number);
    most = std::max(most, all ? std::max<std::uint64_t>(start_.kinds[kind].count, 1) - 1 : number);
  }
  std::string text;
  for (const auto& [kind, span] : spans) {
    text += (text.empty() ? "" : ", ") + name_of({kind, span.first});
    if (span.second != span.first) text += " to " + name_of({kind, span.second});
  }
  return text.empty() ? "none" : text;
}

std::optional<std::uint32_t> Directory::slot_of(std::uint32_t kind, std::string_view attribute,
                                                Watch::Source source) const {
  for (const Watch& watch : start_.watches) {
    if (watch.kind == kind && watch.attribute == attribute && watch.source == source)
      return watch.slot;
  }
  return std::nullopt;
}

std::uint32_t Directory::input_number(std::string_view name) const {
  const auto found = std::ranges::lower_bound(start_.inputs, name);
  check(found != start_.inputs.end() && *found == name, "the start lists every declared input");
  return found - start_.inputs.begin();
}

}  // namespace tactus::protocols
