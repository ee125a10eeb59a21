#include "rti/recovery/replayer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "protocols/check.hpp"
#include "rti/federation/membership.hpp"
#include "rti/recovery/wording.hpp"

namespace tactus::rti {
namespace {

using protocols::Difference;
using protocols::kBeforeTime;
using protocols::Ticks;
using Status = Replayer::Outcome::Status;

Ticks mark_before_drop(protocols::Journal::Reader& reader, Rank rank) {
  Ticks marked = kBeforeTime;
  while (const auto entry = reader.next()) {
    if (const auto* mark = std::get_if<protocols::entry::Mark>(&*entry)) marked = mark->decided;
    const auto* dropped = std::get_if<protocols::entry::Dropped>(&*entry);
    if (dropped != nullptr && dropped->rank == rank) break;
  }
  return marked;
}

}  // namespace

// It is let go as far as the old process had been, so that a crash comes again.
Replayer::Replayer(EarlierRun& run, const Roster& roster, Rank rank)
    : run_(run), roster_(roster), last_(run.past.mark.decided) {
  const protocols::Past::Member& member = run.past.members[rank];
  if (member.dropped) last_ = mark_before_drop(*run.journal.read(), rank);
  started_ = member.started;
  course_.rank = rank;
  course_.start = started_ ? started_->start.time : run.federation.start_time;
  course_.saved = member.whole_from;
  course_.known = course_.goal = protocols::after_instant(last_);
  if (const auto& horizons = run.past.mark.horizons; rank < horizons.size()) {
    course_.goal = std::max(course_.goal, horizons[rank]);
  }
}

std::string Replayer::text(Ticks time) const { return run_.federation.resolution.text(time); }

std::vector<protocols::Message> Replayer::take(protocols::Message message) {
  try {
    if (const auto* hello = std::get_if<protocols::Hello>(&message)) {
      if (auto reason = objection_to_version(*hello)) return {protocols::Refusal{*reason}};
      begun_ = true;
      catch_up_.reset();
      outcome_.reset();
      agreed_ = offered_ = course_.saved;
      answers_.emplace_back(roster_.welcome(course_.rank));
    } else if (std::holds_alternative<protocols::Farewell>(message)) {
      answers_.emplace_back(protocols::Release{std::max(agreed_, course_.start)});
    } else if (outcome_) {
      // It was sent before the end was known.
    } else if (auto* declaration = std::get_if<protocols::Declaration>(&message)) {
      declare(std::move(*declaration));
    } else if (auto* complaint = std::get_if<protocols::Complaint>(&message)) {
      conclude(Status::failed, std::move(complaint->message));
    } else {
      auto* request = std::get_if<protocols::Request>(&message);
      protocols::check(request != nullptr && catch_up_, "a federate keeps the order");
      follow(*request);
    }
  } catch (const Difference& difference) {
    fail_for(difference);
  }
  return std::exchange(answers_, {});
}

void Replayer::declare(protocols::Declaration declaration) {
  if (!started_) return conclude(Status::agreed, {});
  protocols::require_same(*started_, std::move(declaration), course_.saved);
  protocols::Start start = started_->start;
  start.catches_up = true;
  protocols::Recap recap = catch_up_.emplace(course_, run_.journal.read()).next();
  offered_ = recap.decided;
  answers_.emplace_back(std::move(start));
  answers_.emplace_back(std::move(recap));
}

void Replayer::follow(protocols::Request& request) {
  protocols::CatchUp& catch_up = catch_up_.value();
  catch_up.take(request);
  if (request.committed.resigned) {
    catch_up.finish();
    agreed_ = std::min(last_, request.committed.through.time);
    outcome_ = {Status::agreed, agreed_, {}};
    return;
  }
  if (request.stance != protocols::Stance::waiting) return;
  protocols::Recap recap = catch_up.next();
  agreed_ = std::min(last_, std::exchange(offered_, recap.decided));
  if (!recap.last) {
    answers_.emplace_back(std::move(recap));
    return;
  }
  agreed_ = last_;
  conclude(Status::agreed, {});
}

void Replayer::fail_for(const Difference& difference) {
  agreed_ = difference.call.time <= course_.start
                ? kBeforeTime
                : std::min(last_, protocols::instant_before({difference.call.time}));
  const auto* fault = std::get_if<protocols::Fault>(&difference.subject);
  if (fault == nullptr || difference.call < course_.known) {
    return conclude(Status::differed, explain(difference, roster_, started_.value().start));
  }
  conclude(Status::failed, fmt::format("{} failed at {}: {}", roster_.list({course_.rank}),
                                       text(difference.call.time), fault->message));
}

void Replayer::conclude(Status status, std::string error) {
  answers_.emplace_back(protocols::End{
      status == Status::agreed ? protocols::Status::until : protocols::Status::failed,
      std::max(agreed_, course_.start), error});
  outcome_ = {status, agreed_, std::move(error)};
}

void Replayer::lose(const std::string& cause) {
  if (outcome_) return;
  std::string when = begun_ ? "during start-up" : "before it joined";
  if (catch_up_) {
    when = agreed_ < course_.start ? "on replay" : "on replay, some time after " + text(agreed_);
  }
  outcome_ = {Status::failed, agreed_,
              fmt::format("{} {} {}", roster_.list({course_.rank}), cause, when)};
}

void Replayer::interrupt() {
  if (!outcome_) outcome_ = {Status::interrupted, agreed_, {}};
}

}  // namespace tactus::rti
