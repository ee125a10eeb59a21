#include "tests/unit/sync/lockstep.hpp"

#include <algorithm>
#include <chrono>
#include <deque>
#include <memory>
#include <utility>

#include "protocols/coordinator/coordinator.hpp"
#include "protocols/sync/registry.hpp"

namespace tactus::protocols {
namespace {

class Lockstep final : StateStore {
 public:
  Lockstep(const std::string& sync, const Plan& plan) : plan_(plan), size_(plan.members.size()) {
    auto protocol = make_protocol(sync, plan.settings);
    Ledger ledger(terms(plan.direct || protocol->needs_direct_links()));
    for (Rank rank = 0; rank < size_; ++rank) {
      Start start = start_of(ledger, rank);
      protocol->brief(ledger, start);
      Welcome welcome;
      welcome.federate = "member";
      welcome.index = rank;
      welcome.count = size_;
      welcome.lookahead = ledger[rank].terms.lookahead;
      engines_.emplace_back(welcome, Directory(welcome, start, {}), static_cast<StateStore*>(this));
    }
    coordinator_.emplace(std::move(ledger), std::move(protocol), Monitor(), Ticks{plan.ticks - 1});
    if (plan.shared_cores) coordinator_->share_cores(*plan.shared_cores);
    counts_.grants.resize(size_);
    counts_.calls.resize(size_);
    counts_.control_messages = -static_cast<int>(size_);
  }

  Counts run() && {
    for (Rank rank = 0; rank < size_; ++rank) {
      if (plan_.members[rank].stalled) continue;
      engines_[rank].begin_start_up(0);
      call(rank);
      running_.push_back(rank);
    }
    do {
      while (work()) {
      }
      report();
    } while (decide());
    conclude();
    return std::move(counts_);
  }

 private:
  std::vector<Terms> terms(bool direct) const {
    std::vector<Terms> all;
    for (const Member& member : plan_.members) {
      Terms& terms = all.emplace_back();
      terms.lookahead = Ticks{member.lookahead};
      terms.can_roll_back = true;
      for (const Rank to : member.successors)
        terms.successors.push_back({to, terms.lookahead, direct});
    }
    return all;
  }

  Start start_of(const Ledger& ledger, Rank rank) const {
    Start start;
    start.rank = rank;
    start.kinds = {{"member", "", size_}};
    start.inputs = {"in"};
    start.max_microsteps = 100;
    Route& route = start.routes.emplace_back();
    for (const Link& link : ledger[rank].terms.successors) {
      route.targets.push_back({{0, link.peer}, 0, link.peer, 1});
      if (link.direct) start.direct_successors.push_back({link, {}});
    }
    for (const Link& link : ledger[rank].predecessors) {
      if (link.direct) start.direct_predecessors.push_back(link.peer);
    }
    return start;
  }

  void call(Rank rank) {
    const Member& member = plan_.members[rank];
    Engine& engine = engines_[rank];
    while (engine.next_event() != nullptr) {
    }
    const std::int64_t now = count(engine.tag().time);
    std::int64_t next = is_start_up(engine.tag()) ? 0 : now + 1;
    while (next < plan_.ticks && !member.has_work(next)) ++next;
    engine.wish({.wake = {Ticks{next}, 0}});
    member.behave({engine, engine.directory().start().routes[0].targets, now, next});
    engine.finish();
  }

  // Whether there may be more to do before the RTI decides.
  bool work() {
    std::vector<Parcel> parcels;
    int most_calls = 0;
    bool any_ready = false;
    for (const Rank rank : running_) {
      Engine& engine = engines_[rank];
      int calls = 0;
      for (; engine.ready() && !engine.owes_promise(); ++calls) {
        engine.begin();
        call(rank);
      }
      counts_.calls[rank] += calls;
      most_calls = std::max(most_calls, calls);
      any_ready = any_ready || engine.ready();
      for (Parcel& parcel : engine.take_parcels()) parcels.push_back(std::move(parcel));
    }
    counts_.calls_in_series += most_calls;
    for (const Parcel& parcel : parcels) engines_[parcel.batch.peer].on_parcel(parcel);
    return any_ready || !parcels.empty();
  }

  void report() {
    for (const Rank rank : running_) {
      if (!engines_[rank].has_news(Stance::waiting)) continue;
      Request request = engines_[rank].request(Stance::waiting);
      ++counts_.control_messages;
      for (const Batch& batch : request.batches) {
        for (const Item& item : batch.items) {
          ++(item.certainty == Certainty::retraction ? counts_.anti_messages
                                                     : counts_.events_through_rti);
        }
      }
      plan_.on_its_way(request);
      timed([&] { coordinator_->on_request(rank, std::move(request)); });
    }
  }

  // Whether anything was granted.
  bool decide() {
    std::vector<AddressedGrant> grants;
    timed([&] { grants = coordinator_->decide(0); });
    for (auto& [rank, grant] : grants) {
      ++counts_.control_messages;
      ++counts_.grants[rank];
      engines_[rank].on_grant(std::move(grant));
    }
    return !grants.empty();
  }

  template <class Work>
  void timed(Work work) {
    const auto began = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<Seconds> taken = std::chrono::steady_clock::now() - began;
    counts_.coordinator_seconds += taken.count();
  }

  void conclude() {
    counts_.ended = coordinator_->verdict().has_value();
    for (const auto& [name, value] : coordinator_->counters()) {
      if (const auto* whole = std::get_if<std::uint64_t>(&value)) counts_.counters[name] = *whole;
    }
    const Ticks last{plan_.ticks - 1};
    for (Engine& engine : engines_) {
      const Farewell farewell = engine.farewell(last);
      counts_.delivered += farewell.tally_at(last).delivered;
      counts_.rolled_back += farewell.toll.rolled_back;
      counts_.null_messages += farewell.toll.null_messages;
    }
  }

  Snapshot save(ActorIndex) override { return {}; }
  void restore(ActorIndex, Snapshot) override {}
  void discard(ActorIndex, Snapshot) override {}

  const Plan& plan_;
  Rank size_;
  std::deque<Engine> engines_;
  std::vector<Rank> running_;
  std::optional<Coordinator> coordinator_;
  Counts counts_;
};

}  // namespace

Plan ring(Rank size, std::int64_t lookahead) {
  Plan plan;
  for (Rank rank = 0; rank < size; ++rank) plan.members.push_back({lookahead, {(rank + 1) % size}});
  return plan;
}

Counts run(const std::string& sync, const Plan& plan) { return Lockstep(sync, plan).run(); }

}  // namespace tactus::protocols
