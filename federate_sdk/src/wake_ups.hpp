// Works out the call that an advance asks for, from the file's step, offset, order and iteration.
#pragma once

#include <cstdint>
#include <optional>

#include "federate_sdk/src/session.hpp"
#include "protocols/engine/actor.hpp"

namespace tactus::detail {

// What an advance waits for.
enum class Until : std::uint8_t { time, delay, event };

class WakeUps {
 public:
  explicit WakeUps(const Session& session) : session_(&session) {}

  // During a call. Throws protocols::TimeError.
  protocols::Wish wish(Until until, const std::optional<Time>& time);
  // The cause of an error, if the call that has begun stands for a step that overflows.
  std::optional<std::string> overflow() const;

  protocols::Tag pending() const { return pending_; }
  void set_pending(protocols::Tag tag) { pending_ = tag; }

 private:
  protocols::Wish asked_for(Until until, const std::optional<Time>& time) const;
  protocols::Ticks first_step_from(protocols::Ticks time) const;
  protocols::Tag tag_at(protocols::Ticks time) const;

  const Session* session_;
  // Of an advance to a time that a round of iteration has cut short. It rolls back.
  protocols::Tag pending_ = protocols::kNever;
};

}  // namespace tactus::detail
