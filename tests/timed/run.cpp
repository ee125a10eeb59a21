#include "tests/timed/run.hpp"

#include <memory>

#include "protocols/check.hpp"
#include "protocols/coordinator/coordinator.hpp"
#include "protocols/sync/registry.hpp"
#include "tests/timed/process.hpp"

namespace tactus::timed {
namespace {

using protocols::check;
using protocols::Rank;

std::vector<protocols::Terms> terms_of(const elastic::Workload& workload) {
  std::vector<protocols::Terms> all(workload.lps());
  for (Rank rank = 0; rank < workload.lps(); ++rank) {
    all[rank].can_roll_back = true;
    auto successors = workload.successors(rank);
    std::ranges::sort(successors);
    for (const Rank to : successors) all[rank].successors.push_back({to, {}, false});
  }
  return all;
}

class Federation {
 public:
  Federation(const elastic::Workload& workload, const Machine& machine, const Options& options)
      : machine_(machine), options_(options), network_(machine, workload.lps(), options.seed) {
    auto protocol = protocols::make_protocol(
        options.sync, {.elastic_scale = options.elastic_scale, .cores = workload.lps()});
    check(!protocol->needs_direct_links(), "all events go through the RTI");
    protocols::Ledger ledger(terms_of(workload));
    for (Rank rank = 0; rank < workload.lps(); ++rank) {
      protocols::Start start;
      start.rank = rank;
      start.kinds = {{"lp", "", workload.lps()}};
      start.inputs = {"job"};
      start.max_microsteps = 100;
      protocol->brief(ledger, start);
      protocols::Welcome welcome;
      welcome.federate = "lp";
      welcome.index = rank;
      welcome.count = workload.lps();
      welcome.optimism = options.optimism;
      processes_.push_back(
          std::make_unique<Process>(workload, machine, options, welcome, start, network_));
      turns_.push_back(processes_.back()->turn());
    }
    coordinator_.emplace(std::move(ledger), std::move(protocol), protocols::Monitor(),
                         ticks(options.until));
  }

  Result run() && {
    for (;;) {
      const auto first = std::ranges::min_element(turns_);
      const Turn rti = rti_turn();
      check(std::min(rti.time, first->time) != Wall::max(), "somebody can go on");
      if (*first < rti) {
        Process& process = *processes_[first - turns_.begin()];
        process.take_turn();
        *first = process.turn();
        continue;
      }
      serve(rti.time);
      if (coordinator_->verdict()) return result();
      if (options_.gives_up && options_.gives_up(seconds(now_), gvt())) return result();
    }
  }

 private:
  Turn rti_turn() {
    if (network_.requests().empty()) return {};
    return {std::max(now_, network_.requests().front().arrival), Turn::Order::rti};
  }

  // As in Execution::serve, only a large federation gathers its requests before it decides.
  void serve(Wall time) {
    constexpr std::size_t kLarge = 16;
    now_ = time;
    auto& inbox = network_.requests();
    for (std::size_t most = processes_.size() > kLarge ? processes_.size() : 1;
         most > 0 && !inbox.empty() && inbox.front().arrival <= now_; --most) {
      now_ += wall(machine_.message + machine_.request);
      coordinator_->on_request(inbox.front().rank, std::move(inbox.front().message));
      inbox.pop_front();
    }
    for (auto& [rank, grant] : coordinator_->decide(seconds(now_))) {
      now_ += wall(machine_.message);
      network_.send(now_, rank, std::move(grant));
      turns_[rank] = processes_[rank]->turn();
    }
  }

  double gvt() const { return simulated(coordinator_->ledger().gvt().time); }

  // No call runs after `until`, so the states at the end are the committed ones.
  Result result() const {
    const auto& verdict = coordinator_->verdict();
    check(!verdict || !verdict->fault, "no LP fails");
    Result result;
    result.finished = verdict.has_value();
    result.completion = seconds(now_);
    result.gvt = gvt();
    result.control_messages = network_.sent();
    for (Rank rank = 0; rank < processes_.size(); ++rank) {
      const Process& process = *processes_[rank];
      const elastic::Tally& tally = process.tally();
      result.committed += tally.events;
      result.rolled_back += process.rolled_back();
      result.deepest_rollback = std::max(result.deepest_rollback, process.deepest_rollback());
      result.paused += result.paused_by_lp.emplace_back(coordinator_->ledger()[rank].effort.paused);
      for (const std::int64_t word : {tally.events, tally.sent, tally.created, tally.consumed,
                                      std::int64_t{tally.checksum}}) {
        result.checksum = Random::mix(result.checksum + word);
      }
    }
    for (const auto& [name, value] : coordinator_->counters()) {
      if (name == "elastic_scale") result.scale = std::get<double>(value);
    }
    return result;
  }

  const Machine& machine_;
  const Options& options_;
  Network network_;
  std::vector<std::unique_ptr<Process>> processes_;
  std::vector<Turn> turns_;  // Of each.
  std::optional<protocols::Coordinator> coordinator_;
  Wall now_{0};  // The RTI is busy until then.
};

}  // namespace

Result run(const elastic::Workload& workload, const Machine& machine, const Options& options) {
  return Federation(workload, machine, options).run();
}

}  // namespace tactus::timed
