#include "protocols/coordinator/retainer.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "protocols/check.hpp"
#include "protocols/messages/batches.hpp"

namespace tactus::protocols {

void Retainer::add(Rank from, const Batch& batch, Ticks settled) {
  for_each_item(batch, [&](std::size_t index, std::string_view payload) {
    const Item& item = batch.items[index];
    if (item.certainty != Certainty::retraction)
      return entries_.push_back({from, item, std::string(payload)});
    const auto found = std::find_if(entries_.rbegin(), entries_.rend(), [&](const Entry& entry) {
      return std::tie(entry.item.sender, entry.item.sequence, entry.item.input) ==
             std::tie(item.sender, item.sequence, item.input);
    });
    check(found != entries_.rend(), "an anti-message finds its event");
    entries_.erase(std::next(found).base());
  });
  if (entries_.size() > 2 * kept_ + 16) keep_last_values(settled);
}

void Retainer::keep_last_values(Ticks before) {
  using Order = std::tuple<Tag, std::int32_t, Sequence>;
  const auto order = [](const Item& item) { return Order{item.tag, item.priority, item.sequence}; };
  std::map<std::pair<Id, std::uint32_t>, Order> last;
  for (const auto& [from, item, payload] : entries_) {
    if (item.tag.time >= before) continue;
    Order& best = last.try_emplace({item.sender, item.input}, order(item)).first->second;
    best = std::max(best, order(item));
  }
  std::erase_if(entries_, [&](const Entry& entry) {
    const Item& item = entry.item;
    return item.tag.time < before && order(item) != last[{item.sender, item.input}];
  });
  kept_ = entries_.size();
}

std::vector<Batch> Retainer::release(Ticks time) {
  keep_last_values(time);
  std::vector<Batch> batches;
  for (auto& [from, item, payload] : std::exchange(entries_, {})) {
    item.tag = std::max(item.tag, Tag{time, 0});
    append(batches, from, item, payload);
  }
  return batches;
}

}  // namespace tactus::protocols
