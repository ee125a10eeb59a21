// The part of the engine that takes grants and parcels, and makes requests and parcels.
#include <algorithm>

#include "protocols/check.hpp"
#include "protocols/engine/engine.hpp"

namespace tactus::protocols {

void Engine::on_grant(Grant grant) {
  grants_.push_back(std::move(grant));
  apply_grants();
}

// A permit rests on every batch that the RTI had counted, so it waits for those on direct links.
void Engine::apply_grants() {
  for (; !grants_.empty(); grants_.pop_front()) {
    Grant& grant = grants_.front();
    for (const Batch& batch : std::exchange(grant.batches, {})) {
      batch.items.empty() ? mail_.count_announcement(batch.peer) : receive(batch.peer, batch);
    }
    if (mail_.is_owed()) return;

    ++grants_seen_;
    told_.reset();
    for (const Rank rank : grant.departed) mail_.close(rank);
    reached(grant.decided);
    output_.give_details(grant.details);
    owes_checkpoint_ = grant.save;
    if (!grant.permit) continue;
    permit_ = *grant.permit;
    check(store_ != nullptr || !speculating(), "only a federate that can roll back speculates");
    release_within_risk();
    if (!clocks_) continue;
    clocks_->raise(permit_.horizon);
    clocks_->note_progress();
    follow_clocks();
  }
}

void Engine::reached(Ticks time) {
  output_.decided(time);
  if (rewinder_) rewinder_->decided(time);
}

void Engine::on_parcel(const Parcel& parcel) {
  if (!parcel.batch.items.empty()) {
    receive(parcel.from, parcel.batch);
    if (speculating()) told_.reset();
    if (clocks_) clocks_->note_progress();
    apply_grants();
  }
  if (!clocks_) return;
  clocks_->hear(parcel.from, parcel.promise);
  follow_clocks();
}

void Engine::follow_clocks() { permit_.horizon = std::min(clocks_->safe(), permit_.ceiling); }

std::vector<Parcel> Engine::take_parcels() {
  std::vector<Parcel> parcels = mail_.take_parcels();
  if (clocks_ && (!clocks_->creeping() || resigned())) add_promises(parcels);
  if (clocks_) clocks_->plan_halfway(next_tag(), permit_.horizon);
  for (Parcel& parcel : parcels) parcel.from = directory_.start().rank;
  return parcels;
}

void Engine::add_promises(std::vector<Parcel>& parcels) {
  const Outlook own = outlook();
  bool told = false;
  for (const auto& [link, inbox] : directory_.start().direct_successors) {
    const Tag promise =
        resigned() ? kNever : earliest_send(own, link, clocks_->safe(), {.unconditional = true});
    if (mail_.closed(link.peer) || !clocks_->tell(link.peer, promise)) continue;
    told = true;
    // It rides on the link's last batch if there is one, and else is a null message.
    const auto last = std::find_if(parcels.rbegin(), parcels.rend(), [&](const Parcel& each) {
      return each.batch.peer == link.peer;
    });
    toll_.null_messages += last == parcels.rend() ? 1 : 0;
    Parcel& parcel = last == parcels.rend() ? parcels.emplace_back() : *last;
    parcel.batch.peer = link.peer;
    parcel.promise = promise;
  }
  if (told) clocks_->count_wave();
}

bool Engine::expects_peers() {
  if (!clocks_ || clocks_->creeping() || resigned() || output_.failed_at() != kNever) return false;
  const Tag next = next_tag();
  if (next == kNever) return clocks_->safe() != kNever;
  return next >= clocks_->safe() && next < permit_.ceiling && !output_.too_far_ahead_for(next.time);
}

Request Engine::request(Stance stance) {
  collect_fossils();
  Request request;
  request.grants_seen = grants_seen_;
  request.outlook = outlook();
  request.latest = latest_;
  if (const Record* oldest = history_.oldest()) request.uncommitted = oldest->tag;
  const Tag next = request.outlook.next;
  if (next != kNever && output_.too_far_ahead_for(next.time)) {
    request.needs_decided = output_.middle_of_backlog();
  }
  request.withheld = least_withheld();
  request.stance = stance;
  request.saturated = next == kNever ? history_.full() : !may_speculate();
  request.effort.committed = output_.calls();
  request.effort.undone = undone_;
  request.effort.queued = queue_.size();
  request.first_action = output_.first_action();
  if (stance == Stance::waiting && std::exchange(permit_.survey, false)) {
    request.forecast = output_.forecast(permit_.horizon.time);
  }
  if (directory_.start().previews) request.preview = preview();
  mail_.hand_over(request);
  request.committed = output_.take();
  told_ = stance;
  return request;
}

Farewell Engine::farewell(Ticks stop) {
  reached(stop);
  Farewell farewell;
  farewell.subtotals = output_.subtotals();
  if (stop != kBeforeTime) farewell.subtotals.resize(1);
  farewell.toll = toll_;
  farewell.toll.anti_messages = mail_.retractions();
  farewell.kept = output_.take_kept();
  farewell.latest = latest_.time;
  if (stop == kBeforeTime) {
    farewell.last_action =
        std::max(output_.last_action(), rewinder_ ? rewinder_->last_call() : stop);
  }
  return farewell;
}

}  // namespace tactus::protocols
