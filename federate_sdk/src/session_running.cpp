// The part of a session that talks to the RTI between calls, and leaves.
#include <algorithm>
#include <chrono>

#include "federate_sdk/src/session.hpp"

namespace tactus::detail {
namespace {

using protocols::Message;
using protocols::Seconds;
using protocols::Stance;
using protocols::Ticks;

// How long a federate waits for a null message before it tells the RTI.
constexpr std::chrono::milliseconds kPatienceWithPeers{2};

constexpr auto kClock = [] {
  return std::chrono::duration<Seconds>(std::chrono::steady_clock::now().time_since_epoch())
      .count();
};

}  // namespace

bool Session::next_call() {
  throw_if_failed();
  if (!over()) {
    last_tag_ = engine_->tag();
    log_times_.after_call(last_tag_.time);
  }
  while (!over()) {
    // A rollback may have left the state at a checkpoint before the stop.
    if (end_ && !loop_is_gone && engine_->ready() && engine_->coasts()) {
      engine_->begin();
      return true;
    }
    if (end_) {
      talking([&] { take_end(); });
      break;
    }
    if (engine_->awaits_recap()) {
      talking([&] { take(await_message()); });
      continue;
    }
    const Step step = pacer_.next(*engine_, kClock);
    if (step == Step::call) {
      pacer_.begin(*engine_, kClock);
      return true;
    }
    talking([&] { exchange(step); });
    pacer_.resume(step, kClock());
  }
  return false;
}

std::optional<protocols::Question> Session::next_question() {
  std::optional<protocols::Question> question;
  while (!over() && !question) {
    talking([&] {
      Message message = await_message();
      auto* asked = std::get_if<protocols::Question>(&message);
      asked != nullptr ? void(question = std::move(*asked)) : take(std::move(message));
    });
  }
  return question;
}

void Session::answer(protocols::Answer answer) {
  talking([&] { client_->send(std::move(answer)); });
}

void Session::exchange(Step step) {
  // Start-up is over by now, so the model has the memory that it needs.
  if (!memory_) memory_.emplace(*engine_, welcome_.optimism.memory_limit);
  if (step == Step::tell) return send_parcels();
  if (engine_->speculating()) {
    if (step == Step::wait && engine_->out_of_memory() && memory_->grow(*engine_)) return;
    memory_->review(*engine_, kClock());
  }
  if (engine_->resigned()) log_times_.catch_up(last_tag_.time);
  if (step == Step::wait && welcome_.direct && served_by_peers()) return;
  if (step == Step::report) send_request(Stance::running);
  if (step == Step::wait) send_request(Stance::waiting);
  if (step == Step::pause && engine_->has_news(Stance::pausing)) send_request(Stance::pausing);
  if (over()) return;
  log_times_.catch_up(last_tag_.time);  // The RTI works meanwhile.

  if (step == Step::report) client_->give_way();
  if (step == Step::wait) take(await_message());
  if (step == Step::pause) {
    const std::chrono::duration<Seconds> rest(std::min(pacer_.rest(), Seconds{0.1}));
    auto message = client_->receive(std::chrono::ceil<std::chrono::microseconds>(rest));
    if (!message) return;
    take(std::move(*message));
  }
  // A conservative federate has nothing more coming after its grant, so it spares the look.
  while ((step != Step::wait || engine_->speculating()) && take_another()) continue;
}

// False if none has come.
bool Session::take_another() {
  if (over() || end_) return false;
  auto message = client_->receive({});
  if (message) take(std::move(*message));
  return message.has_value();
}

void Session::send_request(Stance stance) {
  protocols::Request request = pacer_.request(*engine_, stance);
  const bool resigned = request.committed.resigned;
  if (welcome_.direct) send_parcels();
  client_->send(std::move(request));
  if (resigned) leave(protocols::kBeforeTime);
}

// Waits without a request, if the RTI needs none or can do without one a little longer.
bool Session::served_by_peers() {
  send_parcels();
  log_times_.catch_up(last_tag_.time);
  if (!engine_->has_news(Stance::waiting)) {
    take(await_message());
  } else {
    if (!engine_->expects_peers() || pacer_.overdue(kClock())) return false;
    auto message = client_->receive(kPatienceWithPeers);
    if (!message) return false;
    take(std::move(*message));
  }
  // Null messages that are taken together get one answer, which keeps their number down.
  while (take_another()) continue;
  return true;
}

void Session::send_parcels() {
  for (protocols::Parcel& parcel : engine_->take_parcels()) client_->send_parcel(std::move(parcel));
}

Message Session::await_message() {
  for (;;) {
    auto message = client_->receive(kPatience);
    if (message && std::holds_alternative<protocols::Taps>(*message)) {
      take(std::move(*message));
    } else if (message && !std::holds_alternative<protocols::Probe>(*message)) {
      return std::move(*message);
    }
    keep_waiting();
    if (!message) client_->expect_links_within(join_timeout_);
  }
}

void Session::keep_waiting() {
  try {
    if (while_waiting_) while_waiting_();
  } catch (...) {
    abandon({ErrorCode::run_failed, "it was interrupted while it waited"});
    throw;
  }
}

void Session::take(Message&& message) {
  if (auto* grant = std::get_if<protocols::Grant>(&message)) {
    protocols::check(started(), "a grant follows the start");
    for (const protocols::Rank rank : grant->departed) client_->close_link(rank);
    engine_->on_grant(std::move(*grant));
    perform_actions();
    if (engine_->owes_checkpoint())
      client_->send(engine_->checkpoint(loop_is_gone ? nullptr : archive_));
  } else if (auto* recap = std::get_if<protocols::Recap>(&message)) {
    protocols::check(started(), "a recap follows the start");
    engine_->on_recap(std::move(*recap), archive_);
    perform_actions();
  } else if (const auto* parcel = std::get_if<protocols::Parcel>(&message)) {
    engine_->on_parcel(*parcel);
    perform_actions();
  } else if (auto* watched = std::get_if<protocols::Taps>(&message)) {
    taps = std::move(watched->topics);
  } else if (auto* end = std::get_if<protocols::End>(&message)) {
    end_ = std::move(*end);
    if (!started() || welcome_.function) take_end();
  } else {
    protocols::check(std::holds_alternative<protocols::Probe>(message), "the RTI keeps its order");
  }
}

void Session::take_end() {
  last_tag_ = {end_->time, 0};
  reach({end_->time, end_->microstep});
  if (end_->status != protocols::Status::failed) return leave(end_->time);
  abandon({ErrorCode::run_failed, "the run has failed: " + end_->error});
}

void Session::reach(protocols::Tag last) {
  if (started()) engine_->reached(last.time);
  perform_actions(last);
  if (started()) engine_->go_back_to(last.time);
}

// One that throws is like a crash: its call is long past, and cannot take the blame.
void Session::perform_actions(protocols::Tag last) {
  if (!started() || !engine_->has_due_actions() || loop_is_gone) return;
  try {
    for (const protocols::Action& action : engine_->take_due_actions()) {
      if (action.tag > last) continue;
      action.perform();
      log_times_.after_call(action.tag.time);
    }
  } catch (...) {
    abandon({ErrorCode::run_failed, "an on_commit action has thrown"});
    throw;
  }
}

void Session::leave(Ticks stop) {
  protocols::Farewell farewell = started() ? engine_->farewell(stop) : protocols::Farewell{};
  farewell.implicit = leaves_implicitly;
  farewell.topics = used_topics;
  farewell.attributes = used_attributes;
  if (welcome_.optimism.memory_limit != 0) farewell.peak_resident = peak_resident_memory();
  // An RTI that has announced the end need not wait for a slow farewell.
  bool needs_release = stop == protocols::kBeforeTime;
  try {
    if (farewell.last_action != protocols::kBeforeTime) {
      const protocols::Release release = say(farewell);
      reach({release.reached, release.microstep});
      farewell.last_action = protocols::kBeforeTime;
      farewell.latest = engine_->farewell(protocols::kBeforeTime).latest;
      needs_release = false;
    }
    say(farewell);
  } catch (const wire::Disconnected&) {
    if (needs_release) throw;
  }
  client_.reset();
}

protocols::Release Session::say(const protocols::Farewell& farewell) {
  client_->send(farewell);
  for (;;) {
    const Message message = await_message();
    if (const auto* release = std::get_if<protocols::Release>(&message)) return *release;
  }
}

}  // namespace tactus::detail
