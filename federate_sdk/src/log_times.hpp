// Notes at which simulated time each part of this process's log was written. docs/observing.md
// gives the format.
#pragma once

#include <sys/types.h>

#include <string>

#include "formats/descriptor.hpp"
#include "protocols/time/tag.hpp"

namespace tactus::detail {

// It only looks at the log's size, so it needs nothing of whoever writes there. That takes a system
// call, so after a long silence it no longer looks after every call.
class LogTimes {
 public:
  // It does nothing unless a launcher has named the log.
  void open();

  void after_call(protocols::Ticks time) {
    ++calls_;
    if (calls_ < kCallsOfALongSilence || calls_ % kCallsBetweenLooks == 0) look(time);
  }
  // All that is new in the log is of that time.
  void look(protocols::Ticks time);
  // For a process that is about to wait, and may not have looked after its last call.
  void catch_up(protocols::Ticks time) {
    if (looked_at_ != calls_) look(time);
  }

 private:
  static constexpr std::uint64_t kCallsOfALongSilence = 10'000;
  static constexpr std::uint64_t kCallsBetweenLooks = 512;

  std::string path_;  // Of the times.
  formats::Descriptor log_;
  formats::Descriptor times_;
  off_t size_ = 0;
  std::uint64_t calls_ = 0;  // Since the log last grew.
  std::uint64_t looked_at_ = 0;
};

}  // namespace tactus::detail
