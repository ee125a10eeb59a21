// Plays a federate's part for a program that speaks the line protocol (docs/line-protocol.md).
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "answer.hpp"
#include "conversation.hpp"
#include "names.hpp"
#include "requests.hpp"
#include "tactus/federate.hpp"

namespace tactus::stdio {

class Adapter {
 public:
  Adapter(Federate& federate, Conversation& program)
      : federate_(federate), program_(program), names_(federate) {}

  // From "start" to "stop". Throws Error if the run fails.
  Ending run();

 private:
  // The adapter's part of the program's state.
  struct State {
    std::optional<Tag> next;
    bool has_stepped = false;
  };

  NamedValues initial_values();
  void call(Op op);
  void leave(Op op);
  void take_start(const Answer& answer);
  void apply(const Answer& answer);
  void apply_promises(const Answer& answer);
  void defer_effects(const Answer& answer);
  void commit(const std::string& request);
  void fail(const std::string& message);
  Time time_of(const WrittenTime& written) const;
  Tag wake_up_at(const WrittenTime& written) const;
  bool advance();

  std::string save();
  void restore(std::string_view state);
  std::string_view call_within_advance(Op op);

  std::string_view ask();
  void watch_if_needed();

  Federate& federate_;
  Conversation& program_;
  Names names_;
  std::string request_;
  State state_;
  bool can_roll_back_ = false;
  bool awaits_commits_ = false;
  bool has_left_ = false;  // By "done", an error or an exit.
};

}  // namespace tactus::stdio
