// The line that shows how a run is going. Where standard error is no terminal, it is printed only
// when the run has stood still for long, and then ever more rarely.
#pragma once

#include <chrono>
#include <string>

#include "rti/federation/federation.hpp"

namespace tactus::rti {

class ProgressLine {
 public:
  // If `quiet`, it prints nothing.
  ProgressLine(const Federation& federation, bool quiet);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  // Whether it is time to show something new.
  bool due() const;
  void show_waiting(const std::string& for_whom);
  // Whether the line has shown this time for long enough to make one wonder why.
  bool stands_still(protocols::Ticks time) const;
  // `for_whom`, unless empty, takes the place of the rate.
  void show_time(protocols::Ticks time, const std::string& for_whom);
  void clear();
  // Prints a line that stays.
  void say(const std::string& line);
  // The same, unless that would hold the run up.
  bool say_if_heard(const std::string& line);

 private:
  using Clock = std::chrono::steady_clock;

  void show(std::string text, bool waiting);

  const Federation& federation_;
  bool quiet_;
  bool terminal_;
  bool showing_ = false;
  Clock::time_point shown_at_ = Clock::now();
  Clock::time_point moved_at_ = shown_at_;
  protocols::Ticks shown_time_{};
  Clock::time_point printed_at_ = shown_at_;
  double rate_ = 0;  // Simulated seconds a second, smoothed.
};

}  // namespace tactus::rti
