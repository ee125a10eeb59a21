#include "rti/execution.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <random>

#include "rti/interruption.hpp"
#include "rti/output/summary.hpp"
#include "rti/routing/loose_ends.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using protocols::Status;

constexpr auto kWatchPeriod = 25ms;
// How long federates get to leave by themselves once nobody needs their answer.
constexpr auto kGraceAfterFailure = 1s;
constexpr auto kGraceAfterInterruption = 2s;

}  // namespace

std::uint32_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : CPU_SETSIZE;
}

Execution::Execution(const Roster& roster, wire::Server& server, ExecutionOptions options)
    : roster_(roster),
      federation_(roster.federation()),
      server_(server),
      options_(std::move(options)),
      membership_(roster, options_.token),
      declarations_(roster.size()),
      progress_(federation_, options_.quiet),
      stirred_at_(roster.size()) {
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
      if (federation_.fom && !hla_) open_gateway();
      serve(patience());
      if (interruption() != result_.signal) interrupt(interruption());
      if (give_up_at_ || Clock::now() - watched_at_ >= kWatchPeriod) keep_watch();
    } catch (const protocols::Difference& difference) {
      fail_for(difference);
    } catch (const std::exception& error) {
      fail(error.what(), {});
    }
  }
  progress_.clear();
  dismiss_observers();
  // A launcher ends what is left of its processes, so it hears only now.
  for (const auto& [peer, ranks] : membership_.launchers()) server_.send(peer, *end_);
  for (const wire::Peer peer : idle_launchers_) server_.send(peer, *end_);
  complete_result();
  return std::move(result_);
}

std::chrono::milliseconds Execution::patience() {
  if (gateway_has_news_) return 0ms;
  if (give_up_at_) return 2ms;
  if (requests_pending_) return 1ms;
  if (!pacing_ || end_ || paused_since_) return kWatchPeriod;
  const protocols::Ticks next = timekeeping_->coordinator().ledger().gvt().time;
  return pacing_->wait_for(std::min(next, federation_.until.value_or(next)), kWatchPeriod);
}

void Execution::serve(std::chrono::milliseconds patience) {
  // A decision takes time in proportion to the federation's size, and looking for one more message
  // may take a system call, so only a large federation gathers its requests first.
  constexpr Rank kLarge = 16;
  Rank most = roster_.size() > kLarge ? roster_.size() : 1;
  for (; most > 0; --most, patience = {}) {
    auto arrival = server_.receive(patience);
    if (!arrival) break;
    take(std::move(*arrival));
  }
  if ((std::exchange(requests_pending_, false) || pacing_) && !end_) advance_time();
  if (hla_) serve_hla();
}

void Execution::start() {
  std::random_device random;
  const std::uint64_t link_key = std::uint64_t{random()} << 32 | random();
  try {
    timekeeping_.emplace(roster_, declarations_,
                         Circumstances{options_.digest, options_.trace != nullptr, link_key,
                                       usable_cores(), options_.can_run_again});
  } catch (const Mistake& mistake) {
    result_.unfit = dynamic_cast<const Unfit*>(&mistake) != nullptr;
    return fail(mistake.what(), {}, true);
  }
  if (options_.launcher != nullptr) timekeeping_->coordinator().share_cores(usable_cores());
  for (const std::string& warning : timekeeping_->warnings()) {
    progress_.say("warning: " + printable(warning));
    result_.warnings.insert(result_.warnings.begin() + result_.warnings_shown++, warning);
  }
  if (options_.scrutiny.only_declarations) {
    for (std::string& warning : loose_ends(timekeeping_->census(), timekeeping_->unconfirmed()))
      result_.warnings.push_back(std::move(warning));
    return announce({Status::until, federation_.start_time, {}});
  }
  open_scrutiny();
  if (options_.database != nullptr && !timekeeping_->series().empty()) {
    recorder_.emplace(*options_.database, timekeeping_->series());
  }
  if (federation_.realtime > 0) {
    pacing_.emplace(federation_.realtime, federation_.resolution,
                    std::max(federation_.start_time, options_.past.mark.decided));
  }
  if (options_.journal != nullptr) open_recovery();
  for (Rank rank = 0; rank < roster_.size() && !end_; ++rank) {
    if (membership_[rank].hla) continue;
    if (membership_[rank].dismissed) {
      drop(rank);
    } else if (!roster_[rank].federate.joins_at) {
      send_start(rank);
    } else if (membership_[rank].stage == Stage::declared) {
      enrol_latecomer(rank);
    }
  }
}

void Execution::advance_time() {
  protocols::Coordinator& coordinator = timekeeping_->coordinator();
  if (options_.when_caught_up && those_away().empty()) std::exchange(options_.when_caught_up, {})();
  if (pacing_ && !paused_since_) coordinator.pace(pacing_->allow(coordinator.ledger().gvt()));
  // A send that fails is not lost in silence: the next probe finds the closed connection.
  do {
    const double now = seconds_so_far();
    if (recovery_) recovery_->plan(now);
    if (profiler_) profiler_->before_change(now);
    for (auto& [rank, grant] : coordinator.decide(now)) {
      note_grant(rank, grant, now);
      server_.send(membership_[rank].peer, std::move(grant));
      ++result_.stats.control_messages;
    }
  } while (coordinator.has_more() || save_if_held());
  requests_pending_ = requests_pending_ || coordinator.holds_back();
  note_choices();
  if (coordinator.verdict()) return conclude(*coordinator.verdict());
  for (auto& [worker, question] : coordinator.monitor().search().inquiry().take_questions()) {
    server_.send(membership_[worker].peer, std::move(question));
  }
  if (recorder_) recorder_->write_through(coordinator.decided());
  if (!watchers_->empty()) watchers_->release_through(coordinator.decided());
  if (coordinator.pause() != protocols::kEndOfTime) follow_pause();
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
  const bool failed = verdict.status == Status::failed;
  const protocols::Ticks decided = timekeeping_->coordinator().decided();
  // Of an instant that fails, how much has been reported depends on the protocol.
  const bool whole = !failed && (verdict.status != Status::interrupted || decided >= verdict.time);
  const protocols::Ticks last = whole ? verdict.time : std::min(decided, verdict.time);
  if (recorder_) recorder_->write_through(last);
  watchers_->release_through(last);
  if (failed && verdict.finding) {
    const protocols::Finding& finding = *verdict.finding;
    using Kind = protocols::Finding::Kind;
    return fail(timekeeping_->explain(verdict),
                finding.kind == Kind::function_failed
                    ? roster_.find(federation_.functions[finding.function])
                    : std::vector<Rank>(),
                finding.kind == Kind::vector);
  }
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
  if (verdict.finding) note_stop(verdict);
  announce({verdict.status, verdict.time, {}});
}

void Execution::note_stop(const protocols::Verdict& verdict) {
  for (const std::size_t index : verdict.finding->conditions) {
    const std::string& name = federation_.conditions[index].name;
    if (!name.empty()) result_.conditions.push_back(name);
  }
  if (federation_.stop.finish != protocols::StopSettings::Finish::prospective) return;
  result_.held_at = federation_.resolution.exact(verdict.finding->time);
  result_.note_unrepeatable("a prospective stop lies as far ahead as any federate had been let go");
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
  if (end_ && (end_->status == Status::failed || result_.signal != 0 || result_.stopped_by_order))
    return;
  result_.error = error;
  result_.mistake = mistake;
  result_.conditions.clear();
  result_.held_at.reset();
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
  if (profiler_ && !end_) result_.profile = profile();
  end_ = std::move(end);
  ended_at_ = Clock::now();
  release_departing();
  dismiss_latecomers();
  dismiss_busy_workers();
  if (hla_) dismiss_hla();
  for (const Rank rank : membership_.present()) {
    // One that catches up must finish that first, or its counts would be short.
    if (!is_away(rank) || give_up_at_) server_.send(membership_[rank].peer, *end_);
  }
  try {
    if (recovery_) recovery_->close();
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch)
    // The journal throws it again when it is closed, and by then the federates have left in order.
  }
}

bool Execution::winding_down() const {
  if (give_up_at_ && Clock::now() >= *give_up_at_) return false;
  // Processes that end by themselves get to finish their logs.
  if (give_up_at_ && options_.launcher != nullptr) return !options_.launcher->running().empty();
  return end_->status != Status::failed &&
         (membership_.anyone_present() || !vacant_since_.empty() || exit_status_awaited());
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
  if (auto trouble = time_trace_ ? time_trace_->close(seconds_so_far()) : std::nullopt)
    result_.warnings.push_back(std::move(*trouble));
  if (!timekeeping_ || end_->status == Status::failed) return;
  const auto keeps_back = [this](Rank rank) { return !declarations_[rank].entity_types.empty(); };
  const std::vector<Rank> away = those_away();
  auto values = timekeeping_->coordinator().monitor().measures(
      std::ranges::none_of(membership_.present(), keeps_back) &&
      std::ranges::none_of(away, keeps_back));
  for (std::size_t index = 0; index < values.size(); ++index) {
    result_.measures.emplace_back(federation_.measures[index].name, std::move(values[index]));
  }
  result_.stats.more = timekeeping_->coordinator().counters();
  result_.stats.more.emplace_back("shm_connections", server_.lanes_taken());
  result_.stats.more.emplace_back("rti_seconds",
                                  result_.stats.wall_seconds - server_.seconds_waited());
  result_.warnings.insert(result_.warnings.end(), mishaps_.begin(), mishaps_.end());
  if (recovery_) {
    std::uint64_t restarts = 0;
    for (Rank rank = 0; rank < roster_.size(); ++rank) restarts += membership_[rank].restarts;
    result_.stats.more.emplace_back("restarts", restarts);
    result_.stats.more.emplace_back("checkpoints", recovery_->checkpoints());
  }
  if (pacing_) pacing_->report(result_);
  add_tallies(result_, roster_, membership_, away, end_->time, options_.digest);
  warn_of_memory(result_, roster_, membership_);
  if (result_.finished() && !membership_.anyone_present()) {
    warn_of_unseen(result_, roster_, membership_, timekeeping_->unconfirmed());
  }
}

}  // namespace tactus::rti
