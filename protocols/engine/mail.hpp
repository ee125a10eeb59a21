// A process's ends of its links: batches that wait to go out, and counts of those that came in.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/messages/running.hpp"

namespace tactus::protocols {

class Mail {
 public:
  void post(Rank to, const Item& item, std::string_view payload) {
    if (to >= open_.size()) open_.resize(to + 1, kNone);
    if (open_[to] == kNone || batches_[open_[to]].payloads.size() > kLargestBatch) {
      open_[to] = batches_.size();
      batches_.emplace_back().peer = to;
    }
    Batch& batch = batches_[open_[to]];
    batch.least = std::min(batch.least, item.tag);
    batch.items.push_back(item);
    batch.payloads.append(payload);
    bytes_ += sizeof(Item) + payload.size();
  }

  void count_arrival(Rank from) {
    Inbound& link = inbound_[from];
    if (link.received++ == link.reported) changed_.push_back(from);
  }

  std::size_t unsent_bytes() const { return bytes_; }

  // Moves the batches, and the counts that have changed, into `request`.
  void hand_over(Request& request) {
    for (const Batch& batch : batches_) open_[batch.peer] = kNone;
    request.batches = std::exchange(batches_, {});
    bytes_ = 0;
    for (const Rank from : changed_) {
      Inbound& link = inbound_[from];
      link.reported = link.received;
      request.receipts.push_back({from, link.received});
    }
    changed_.clear();
  }

 private:
  static constexpr std::size_t kNone = ~std::size_t{0};
  // With one more payload, a batch still fits in a Cap'n Proto blob.
  static constexpr std::size_t kLargestBatch = std::size_t{64} << 20;

  struct Inbound {
    std::uint64_t received = 0;
    std::uint64_t reported = 0;
  };

  std::vector<Batch> batches_;
  std::vector<std::size_t> open_;  // By rank: its batch.
  std::size_t bytes_ = 0;
  absl::flat_hash_map<Rank, Inbound> inbound_;
  std::vector<Rank> changed_;
};

}  // namespace tactus::protocols
