// One process's connection to the RTI: it joins, feeds the engine from the wire, and leaves.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "federate_sdk/src/fork/holdings.hpp"
#include "federate_sdk/src/log_times.hpp"
#include "federate_sdk/src/memory.hpp"
#include "federate_sdk/src/settings.hpp"
#include "protocols/check.hpp"
#include "protocols/engine/pacer.hpp"
#include "protocols/messages/message.hpp"
#include "protocols/wire/address.hpp"
#include "protocols/wire/client.hpp"
#include "tactus/member.hpp"

namespace tactus::detail {

class Session {
 public:
  // Joins. Throws Error, as do all the calls that talk to the RTI.
  explicit Session(const JoinOptions& options);

  const protocols::Welcome& welcome() const { return welcome_; }
  const protocols::Resolution& resolution() const { return resolution_; }

  // Throws protocols::TimeError.
  protocols::Ticks ticks(const Time& time) const {
    return time.form_ == Time::Form::seconds ? resolution_.ticks(time.seconds_) : exact_ticks(time);
  }
  std::optional<protocols::Ticks> delay(const std::optional<Time>& delay) const {
    return delay ? std::optional(ticks(*delay)) : std::nullopt;
  }

  Settings& parameters() { return *parameters_; }
  Settings& options() { return *options_; }
  // Both fail the run for a mistake in the file. The second says where the federate stands in it.
  [[noreturn]] void complain(const std::string& message);
  [[noreturn]] void refuse(const std::string& cause);

  // Declares, and waits at the start barrier. False if the run ends first.
  bool start(protocols::Declaration declaration,
             const std::vector<protocols::Placement>& placements, protocols::StateStore* store);
  // Before `start`, for a process that can checkpoint. It must last as long as the run.
  void set_archive(protocols::Archive& archive) { archive_ = &archive; }
  bool started() const { return engine_.has_value(); }
  protocols::Engine& engine() { return *engine_; }

  // Waits until a call may run, and begins it. False once the run is over for this process.
  bool next_call();

  // For a function's worker, in place of those. There is no question once the run is over.
  bool start_as_worker();
  std::optional<protocols::Question> next_question();
  void answer(protocols::Answer answer);

  bool over() const { return !client_.has_value(); }
  void throw_if_failed() const;
  // The tag of the current call or, once the run is over, of its end.
  protocols::Tag tag() const { return over() || !started() ? last_tag_ : engine_->tag(); }

  // Closes the connection with no farewell, which fails the run.
  void abandon(const Error& why);
  // In a forked process: leaves the connection to the parent, which tells the tags from then on.
  void let_go();
  void follow(protocols::Tag tag) { last_tag_ = tag; }
  // What joining has added to the process.
  const Footprint& footprint() const { return footprint_; }

  // And with it perhaps what its side effects would use, so no more are performed.
  bool loop_is_gone = false;
  // The topics that a user is watching.
  std::vector<protocols::Watch> taps;
  // For the farewell.
  bool leaves_implicitly = false;
  std::vector<std::string> used_topics;
  std::vector<std::string> used_attributes;

 private:
  using Step = protocols::Pacer::Step;

  // How long a wait lasts before the connection is checked.
  static constexpr std::chrono::milliseconds kPatience{100};

  // session.cpp: joining.
  protocols::Ticks exact_ticks(const Time& time) const;
  bool declare(protocols::Declaration declaration,
               const std::vector<protocols::Placement>& placements, protocols::StateStore* store);

  // session_running.cpp: between calls.
  void exchange(Step step);
  void send_request(protocols::Stance stance);
  void take_end();
  void reach(protocols::Tag last);
  void perform_actions(protocols::Tag last = protocols::kNever);
  bool served_by_peers();
  bool take_another();
  void send_parcels();
  void take(protocols::Message&& message);
  protocols::Message await_message();
  void keep_waiting();
  void leave(protocols::Ticks stop);
  protocols::Release say(const protocols::Farewell& farewell);

  // Whatever goes wrong while talking ends the session, and comes out as an Error.
  template <class Talk>
  void talking(Talk talk) {
    try {
      talk();
    } catch (const wire::Disconnected& error) {
      abandon({ErrorCode::connection, error.what()});
    } catch (const wire::AddressError& error) {
      abandon({ErrorCode::connection, error.what()});
    } catch (const protocols::BrokenInvariant& error) {
      abandon({ErrorCode::run_failed, error.what()});
    }
    throw_if_failed();
  }

  std::optional<wire::Client> client_;
  Footprint footprint_;
  LogTimes log_times_;
  double join_timeout_;
  std::function<void()> while_waiting_;
  protocols::Welcome welcome_;
  protocols::Resolution resolution_;
  std::optional<Settings> parameters_;
  std::optional<Settings> options_;

  std::optional<protocols::Engine> engine_;
  protocols::Archive* archive_ = nullptr;
  protocols::Pacer pacer_;
  std::optional<MemoryBudget> memory_;
  protocols::Tag last_tag_ = protocols::kStartUp;
  std::optional<protocols::End> end_;  // It has come, and waits for calls that coast.
  std::optional<Error> failure_;
};

}  // namespace tactus::detail
