#include "protocols/recovery/rerun.hpp"

#include "protocols/messages/batches.hpp"

namespace tactus::protocols {

// A send that is repeated does not leave the process, and one that has changed follows the
// retraction of the old.
void Rerun::inspect(Rank rank, const std::vector<Batch>& batches) const {
  Tag first = firm_;
  Difference::Pair<Letter> pair;
  for (const Batch& batch : batches) {
    for_each_item(batch, [&](std::size_t index, std::string_view payload) {
      const Item& item = batch.items[index];
      if (item.certainty == Certainty::retraction) {
        std::optional<Letter> before = suspect_named(item, batch.peer);
        if (!before || before->call >= first) return;
        first = before->call;
        pair = {std::move(before), std::nullopt};
      } else if (const Tag call = batch.calls[index]; call < first && item.tag < withheld_) {
        first = call;
        pair = {suspect_named(item, batch.peer),
                Letter{batch.peer, call, item, std::string(payload)}};
      } else if (pair.before && !pair.now &&
                 name_of(pair.before->item, pair.before->peer) == name_of(item, batch.peer)) {
        pair.now = Letter{batch.peer, call, item, std::string(payload)};
      }
    });
  }
  if (first < firm_) throw Difference(rank, first, std::move(pair));
}

std::optional<Letter> Rerun::suspect_named(const Item& item, Rank peer) const {
  std::optional<Letter> found;
  for (const Batch& batch : suspects_) {
    if (batch.peer != peer) continue;
    for_each_item(batch, [&](std::size_t index, std::string_view payload) {
      if (name_of(batch.items[index], peer) != name_of(item, peer)) return;
      found = Letter{peer, batch.calls[index], batch.items[index], std::string(payload)};
    });
  }
  return found;
}

}  // namespace tactus::protocols
