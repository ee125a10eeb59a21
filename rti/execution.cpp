#include "rti/execution.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <random>

#include "rti/interruption.hpp"
#include "rti/output/summary.hpp"
#include "rti/termination/watching.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using protocols::Status;

constexpr auto kWatchPeriod = 25ms;
// How long federates get to leave by themselves once nobody needs their answer.
constexpr auto kGraceAfterFailure = 1s;
constexpr auto kGraceAfterInterruption = 2s;

std::uint32_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : CPU_SETSIZE;
}

}  // namespace

Execution::Execution(const Roster& roster, wire::Server& server, ExecutionOptions options)
    : roster_(roster),
      federation_(roster.federation()),
      server_(server),
      options_(std::move(options)),
      membership_(roster, options_.token),
      declarations_(roster.size()),
      progress_(federation_) {
  result_.sync = federation_.sync;
  for (const Federate& federate : federation_.federates) {
    if (!federate.sync.empty()) result_.federate_sync.emplace_back(federate.name, federate.sync);
    if (federate.joins_at != protocols::kEndOfTime) continue;
    result_.note_unrepeatable("federate \"" + federate.name + "\" joins at no declared time");
  }
}

Result Execution::run() {
  while (!end_ || winding_down()) {
    try {
      serve(patience());
      if (interruption() != result_.signal) interrupt(interruption());
      if (give_up_at_ || Clock::now() - watched_at_ >= kWatchPeriod) keep_watch();
    } catch (const protocols::ExpressionError& error) {
      // Only the run shows that a condition is a vector.
      fail(describe(*federation_.stop, error), {}, true);
    } catch (const std::exception& error) {
      fail(error.what(), {});
    }
  }
  progress_.clear();
  // A launcher ends what is left of its processes, so it hears only now.
  for (const auto& [peer, ranks] : membership_.launchers()) server_.send(peer, *end_);
  complete_result();
  return std::move(result_);
}

std::chrono::milliseconds Execution::patience() {
  if (give_up_at_) return 2ms;
  if (!pacing_ || end_) return kWatchPeriod;
  const protocols::Ticks next = timekeeping_->coordinator().ledger().gvt().time;
  return pacing_->wait_for(std::min(next, federation_.until.value_or(next)), kWatchPeriod);
}

void Execution::serve(std::chrono::milliseconds patience) {
  // A decision takes time in proportion to the federation's size, and looking for one more message
  // takes a system call, so only a large federation gathers its requests first.
  constexpr Rank kLarge = 16;
  Rank most = roster_.size() > kLarge ? roster_.size() : 1;
  for (; most > 0; --most, patience = {}) {
    auto arrival = server_.receive(patience);
    if (!arrival) break;
    take(std::move(*arrival));
  }
  if ((std::exchange(requests_pending_, false) || pacing_) && !end_) advance_time();
}

void Execution::start() {
  std::random_device random;
  const std::uint64_t link_key = std::uint64_t{random()} << 32 | random();
  try {
    timekeeping_.emplace(
        roster_, declarations_,
        Circumstances{options_.digest, options_.trace != nullptr, link_key, usable_cores()});
  } catch (const Mistake& mistake) {
    result_.unfit = dynamic_cast<const Unfit*>(&mistake) != nullptr;
    return fail(mistake.what(), {}, true);
  }
  if (federation_.realtime > 0)
    pacing_.emplace(federation_.realtime, federation_.resolution, federation_.start_time);
  for (Rank rank = 0; rank < roster_.size() && !end_; ++rank) {
    if (!roster_[rank].federate.joins_at) {
      send_start(rank);
    } else if (membership_[rank].dismissed) {
      timekeeping_->coordinator().drop(rank);
    } else if (membership_[rank].stage == Stage::declared) {
      enrol_latecomer(rank);
    }
  }
}

void Execution::advance_time() {
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  if (pacing_) coordinator.pace(pacing_->allow(coordinator.ledger().gvt()));
  // A send that fails is not lost in silence: the next probe finds the closed connection.
  for (auto& [rank, grant] : coordinator.decide(seconds_so_far())) {
    server_.send(membership_[rank].peer, std::move(grant));
    ++result_.stats.control_messages;
  }
  note_choices();
  if (coordinator.verdict()) return conclude(*coordinator.verdict());
  start_latecomers();
  release_departing();
}

void Execution::note_choices() {
  for (protocols::Choice& choice : timekeeping_->coordinator().take_choices()) {
    progress_.say(fmt::format("auto: {} from {} on: {}.", choice.sync,
                              federation_.resolution.text(choice.time), choice.why));
    if (federation_.sync == "auto") result_.sync = choice.sync;
    result_.choices.push_back(
        {federation_.resolution.exact(choice.time), std::move(choice.sync), std::move(choice.why)});
  }
}

double Execution::seconds_so_far() const {
  return std::chrono::duration<double>(Clock::now() - began_).count();
}

void Execution::conclude(const protocols::Verdict& verdict) {
  if (options_.trace != nullptr) options_.trace->write_through(verdict.time, timekeeping_->kinds());
  if (verdict.fault) {
    fail(timekeeping_->explain(verdict),
         verdict.fault->runaway ? verdict.cycle : std::vector{verdict.faulty});
    // What was logged just before an error matters most.
    const protocols::Ledger& ledger = timekeeping_->coordinator().ledger();
    for (Rank rank = 0; rank < ledger.size(); ++rank) {
      if (ledger[rank].first_action > verdict.time) continue;
      give_up_at_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                       std::chrono::duration<double>(federation_.exit_timeout));
    }
    return;
  }
  for (std::size_t index = 0; index < verdict.measures.size(); ++index) {
    result_.measures.emplace_back(federation_.measures[index].name, verdict.measures[index]);
  }
  announce({verdict.status, verdict.time, {}});
}

void Execution::interrupt(int signal) {
  result_.signal = signal;
  if (!give_up_at_) give_up_at_ = Clock::now() + kGraceAfterInterruption;
  if (end_) return;
  if (!timekeeping_) return announce({Status::interrupted, time_reached(), {}});
  timekeeping_->coordinator().interrupt();
  conclude(*timekeeping_->coordinator().verdict());
}

// The first failure is the cause; later ones mostly follow from it. After an interruption, a
// federate that dies has most likely had the same signal.
void Execution::fail(std::string error, const std::vector<Rank>& blamed, bool mistake) {
  if (end_ && (end_->status == Status::failed || result_.signal != 0)) return;
  result_.error = error;
  result_.mistake = mistake;
  result_.measures.clear();
  for (const Rank rank : blamed) result_.blamed.push_back(roster_[rank].process.name);
  give_up_at_ = Clock::now() + kGraceAfterFailure;
  protocols::End end{Status::failed, time_reached(), std::move(error)};
  if (timekeeping_) {
    const auto& verdict = timekeeping_->coordinator().verdict();
    if (verdict && verdict->fault) end.microstep = verdict->fault->tag.microstep;
  }
  announce(std::move(end));
}

void Execution::announce(protocols::End end) {
  end_ = std::move(end);
  ended_at_ = Clock::now();
  release_departing();
  dismiss_latecomers();
  for (const Rank rank : membership_.present()) server_.send(membership_[rank].peer, *end_);
}

bool Execution::winding_down() const {
  if (give_up_at_ && Clock::now() >= *give_up_at_) return false;
  // Processes that end by themselves get to finish their logs.
  if (give_up_at_ && options_.launcher != nullptr) return !options_.launcher->running().empty();
  return end_->status != Status::failed && (membership_.anyone_present() || exit_status_awaited());
}

protocols::Ticks Execution::time_reached() {
  if (!timekeeping_) return federation_.start_time;
  const protocols::Coordinator& coordinator = timekeeping_->coordinator();
  return coordinator.verdict() ? coordinator.verdict()->time : coordinator.progress();
}

void Execution::complete_result() {
  result_.status = end_->status;
  result_.time = federation_.resolution.exact(end_->time);
  result_.stats.wall_seconds = seconds_so_far();
  if (!timekeeping_ || end_->status == Status::failed) return;
  result_.stats.more = timekeeping_->coordinator().counters();
  if (pacing_) pacing_->report(result_);
  add_tallies(result_, roster_, membership_, end_->time, options_.digest);
  warn_of_memory(result_, roster_, membership_);
  if (result_.finished() && !membership_.anyone_present()) {
    warn_of_unseen(result_, roster_, membership_, timekeeping_->unconfirmed());
  }
}

}  // namespace tactus::rti
