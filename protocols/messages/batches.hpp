// Packs items into batches, and unpacks them.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "protocols/check.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

// To the last batch if that has this peer and room, and else to a new one.
inline void append(std::vector<Batch>& batches, Rank peer, const Item& item,
                   std::string_view payload) {
  if (batches.empty() || batches.back().peer != peer || batches.back().full()) {
    batches.emplace_back().peer = peer;
  }
  Batch& batch = batches.back();
  batch.least = std::min(batch.least, item.tag);
  batch.items.push_back(item);
  batch.payloads += payload;
}

// Gives `visit` the index and the payload of each.
template <class Visit>
void for_each_item(const Batch& batch, Visit visit) {
  std::string_view payloads = batch.payloads;
  for (std::size_t index = 0; index < batch.items.size(); ++index) {
    const std::size_t size = batch.items[index].size;
    check(size <= payloads.size(), "a batch holds its payloads");
    visit(index, payloads.substr(0, size));
    payloads.remove_prefix(size);
  }
}

}  // namespace tactus::protocols
