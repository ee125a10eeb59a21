// A process's ends of its links: batches that wait to go out, and counts of those that came in.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <string_view>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

class Mail {
 public:
  explicit Mail(const Start& start);

  void post(Rank to, const Item& item, std::string_view payload, Tag call) {
    if (to >= out_.size()) out_.resize(to + 1);
    Outbound& link = out_[to];
    if (link.closed) return;
    if (link.open == kNone || batches_[link.open].full()) {
      link.open = batches_.size();
      batches_.emplace_back().peer = to;
    }
    Batch& batch = batches_[link.open];
    batch.least = std::min(batch.least, item.tag);
    batch.items.push_back(item);
    batch.payloads.append(payload);
    if (names_calls_) batch.calls.push_back(call);
    bytes_ += sizeof(Item) + payload.size();
  }

  // Sends the anti-message of a speculative item.
  void retract(Rank to, Item item) {
    item.certainty = Certainty::retraction;
    item.size = 0;
    post(to, item, {}, kNever);
    ++retractions_;
  }
  std::uint64_t retractions() const { return retractions_; }

  // The receiver has resigned.
  void close(Rank to);
  bool closed(Rank to) const { return out_[to].closed; }

  void count_arrival(Rank from);
  // The RTI has counted one more batch on a direct link.
  void count_announcement(Rank from);
  // Whether a batch that has been announced is still on its way.
  bool is_owed() const { return owed_ > 0; }

  std::size_t unsent_bytes() const { return bytes_; }

  // Moves the batches, and the counts that have changed, into `request`. Of a batch for a direct
  // link only the header goes there, and the rest waits for `take_parcels`.
  void hand_over(Request& request);
  std::vector<Parcel> take_parcels();

 private:
  static constexpr std::size_t kNone = ~std::size_t{0};

  struct Outbound {
    std::size_t open = kNone;  // Its batch.
    bool direct = false;
    bool closed = false;
  };
  struct Inbound {
    std::uint64_t received = 0;
    std::uint64_t reported = 0;
    std::uint64_t announced = 0;
  };

  void wrap_parcels();

  bool names_calls_;
  std::vector<Batch> batches_;
  std::size_t wrapped_ = 0;  // The batches before this have been looked at for parcels.
  std::vector<Parcel> parcels_;
  std::vector<Outbound> out_;  // By rank.
  std::size_t bytes_ = 0;
  absl::flat_hash_map<Rank, Inbound> in_;
  std::vector<Rank> changed_;
  std::uint64_t owed_ = 0;
  std::uint64_t retractions_ = 0;
};

}  // namespace tactus::protocols
