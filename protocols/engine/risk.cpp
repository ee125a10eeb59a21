// The part of the engine that limits risk: a call far above the horizon runs, but what it sends to
// other processes waits, so undoing it needs no anti-message.
#include <algorithm>

#include "protocols/engine/engine.hpp"

namespace tactus::protocols {

bool Engine::withholds(Tag call) const {
  return permit_.risk_free || optimism_.risk == Ticks{0} ||
         call >= add(permit_.horizon, optimism_.risk);
}

void Engine::withhold(Tag tag) {
  if (record_->withheld == kNever) withholding_.emplace(std::pair(record_->tag, actor_), record_);
  record_->withheld = std::min(record_->withheld, tag);
  if (least_withheld_) least_withheld_ = std::min(*least_withheld_, tag);
}

void Engine::release_within_risk() {
  while (!withholding_.empty() && !withholds(withholding_.begin()->second->tag)) {
    release(*withholding_.begin()->second, Certainty::speculative);
  }
}

void Engine::release(Record& record, Certainty certainty) {
  for (Record::Copy& copy : record.sent_away) {
    if (copy.item.certainty == Certainty::speculative) continue;
    copy.item.certainty = certainty;
    mail_.post(copy.rank, copy.item, record.payload_of(copy), record.tag);
  }
  stop_withholding(record);
}

void Engine::stop_withholding(Record& record) {
  withholding_.erase({record.tag, record.actor});
  if (least_withheld_ == std::exchange(record.withheld, kNever)) least_withheld_.reset();
}

Tag Engine::least_withheld() {
  if (least_withheld_) return *least_withheld_;
  Tag least = kNever;
  for (const auto& [call, record] : withholding_) {
    if (record->tag >= least) break;
    least = std::min(least, record->withheld);
  }
  least_withheld_ = least;
  return least;
}

}  // namespace tactus::protocols
