#include "protocols/engine/suspects.hpp"

#include <tuple>

namespace tactus::protocols {
namespace {

auto what_is_seen_of(const Item& item) {
  return std::tie(item.tag, item.receiver, item.input, item.priority, item.type);
}

}  // namespace

void Suspects::add(ActorIndex actor, Tag call, Rank rank, const Item& item,
                   std::string_view payload) {
  by_actor_[actor].push_back({call, rank, item, std::string(payload)});
  due_.emplace(call, actor);
}

// From the earliest on, up to the first that is not guilty.
template <class Guilty>
void Suspects::condemn(ActorIndex actor, Guilty guilty) {
  const auto found = by_actor_.find(actor);
  if (found == by_actor_.end()) return;
  std::vector<Suspect>& suspects = found->second;
  for (; !suspects.empty() && guilty(suspects.back()); suspects.pop_back()) {
    mail_.retract(suspects.back().rank, suspects.back().item);
  }
  if (suspects.empty()) by_actor_.erase(found);
  if (by_actor_.empty()) due_ = {};
}

// A send that is repeated makes its copies in the same order, so the earliest mostly matches. A
// journal does not keep the order of copies for different processes.
bool Suspects::vindicate(ActorIndex actor, Tag call, Rank rank, const Item& item,
                         std::string_view payload) {
  condemn_before(actor, item.sequence);
  const auto found = by_actor_.find(actor);
  if (found == by_actor_.end()) return false;
  std::vector<Suspect>& suspects = found->second;
  bool repeats = false;
  for (auto each = suspects.rbegin();
       each != suspects.rend() && each->item.sequence == item.sequence; ++each) {
    repeats = each->rank == rank && what_is_seen_of(each->item) == what_is_seen_of(item) &&
              each->payload == payload && (!journal_ || each->call == call);
    if (!repeats) continue;
    suspects.erase(std::next(each).base());
    break;
  }
  condemn(actor,
          [&](const Suspect& each) { return !repeats && each.item.sequence == item.sequence; });
  return repeats;
}

void Suspects::condemn_before(ActorIndex actor, Sequence next) {
  condemn(actor, [&](const Suspect& each) { return each.item.sequence < next; });
}

void Suspects::condemn_before(Tag next_call) {
  while (!due_.empty() && due_.top().first < next_call) {
    const ActorIndex actor = due_.top().second;
    due_.pop();
    condemn(actor, [&](const Suspect& each) { return each.call < next_call; });
  }
}

}  // namespace tactus::protocols
