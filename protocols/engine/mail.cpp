#include "protocols/engine/mail.hpp"

#include <utility>

namespace tactus::protocols {

Mail::Mail(const Start& start) : names_calls_(start.journal) {
  for (const DirectLink& each : start.direct_successors) {
    if (each.link.peer >= out_.size()) out_.resize(each.link.peer + 1);
    out_[each.link.peer].direct = true;
  }
}

void Mail::close(Rank to) {
  if (to < out_.size()) out_[to].closed = true;
}

void Mail::count_arrival(Rank from) {
  Inbound& link = in_[from];
  if (link.received < link.announced) --owed_;
  if (link.received++ == link.reported) changed_.push_back(from);
}

void Mail::count_announcement(Rank from) {
  Inbound& link = in_[from];
  if (++link.announced > link.received) ++owed_;
}

void Mail::wrap_parcels() {
  for (; wrapped_ < batches_.size(); ++wrapped_) {
    Batch& batch = batches_[wrapped_];
    if (!out_[batch.peer].direct) continue;
    out_[batch.peer].open = kNone;
    bytes_ -= batch.items.size() * sizeof(Item) + batch.payloads.size();
    parcels_.emplace_back().batch = std::exchange(batch, {batch.peer, batch.least, {}, {}});
  }
}

void Mail::hand_over(Request& request) {
  wrap_parcels();
  for (const Batch& batch : batches_) out_[batch.peer].open = kNone;
  request.batches = std::exchange(batches_, {});
  wrapped_ = 0;
  bytes_ = 0;
  for (const Rank from : changed_) {
    Inbound& link = in_[from];
    link.reported = link.received;
    request.receipts.push_back({from, link.received});
  }
  changed_.clear();
}

std::vector<Parcel> Mail::take_parcels() {
  wrap_parcels();
  return std::exchange(parcels_, {});
}

}  // namespace tactus::protocols
