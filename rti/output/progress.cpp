#include "rti/output/progress.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace tactus::rti {
namespace {

constexpr auto kPeriod = std::chrono::milliseconds(200);
constexpr auto kLongStandstill = std::chrono::seconds(1);
constexpr auto kWorthALine = std::chrono::seconds(10);

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.3g} h", seconds / 3600);
}

bool has_room() {
  pollfd output{STDERR_FILENO, POLLOUT, 0};
  return poll(&output, 1, 0) == 1;
}

}  // namespace

ProgressLine::ProgressLine(const Federation& federation, bool quiet)
    : federation_(federation), quiet_(quiet), terminal_(isatty(STDERR_FILENO) != 0) {}

bool ProgressLine::due() const { return !quiet_ && Clock::now() - shown_at_ >= kPeriod; }

void ProgressLine::show_waiting(const std::string& for_whom) {
  show("waiting for " + for_whom, true);
}

bool ProgressLine::stands_still(protocols::Ticks time) const {
  return time == shown_time_ && Clock::now() - moved_at_ >= kLongStandstill;
}

void ProgressLine::show_time(protocols::Ticks time, const std::string& for_whom) {
  const double seconds = federation_.resolution.seconds(time);
  const double latest = (seconds - federation_.resolution.seconds(shown_time_)) /
                        std::chrono::duration<double>(Clock::now() - shown_at_).count();
  rate_ = rate_ == 0 ? latest : 0.9 * rate_ + 0.1 * latest;
  if (time != shown_time_) moved_at_ = Clock::now();
  shown_time_ = time;
  if (!for_whom.empty()) {
    return show(fmt::format("time {:.6g} s, waiting for {}", seconds, for_whom), true);
  }

  std::string text = fmt::format("time {:.6g} s, {:.3g} s a second", seconds, rate_);
  if (federation_.until && rate_ > 0) {
    const double left = (federation_.resolution.seconds(*federation_.until) - seconds) / rate_;
    text += fmt::format(", {}{} left", federation_.conditions.empty() ? "" : "at most ",
                        duration_text(left));
  }
  show(std::move(text), false);
}

void ProgressLine::show(std::string text, bool waiting) {
  shown_at_ = Clock::now();
  // The next line will do as well, so this one is not worth holding up the run for.
  if (!has_room()) return;
  if (!terminal_) {
    const auto patience = std::max<Clock::duration>(kWorthALine, 2 * (printed_at_ - moved_at_));
    if (!waiting || shown_at_ - moved_at_ < patience) return;
    printed_at_ = shown_at_;
    std::fputs((text + "\n").c_str(), stderr);
    return;
  }
  // A line that wraps cannot be overwritten.
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 &&
      text.size() >= size.ws_col) {
    text.resize(size.ws_col - 1);
  }
  std::fputs(("\r" + text + "\x1b[K").c_str(), stderr);
  showing_ = true;
}

void ProgressLine::say(const std::string& line) {
  if (quiet_) return;
  clear();
  std::fputs((line + "\n").c_str(), stderr);
}

bool ProgressLine::say_if_heard(const std::string& line) {
  if (!has_room()) return false;
  say(line);
  return true;
}

void ProgressLine::clear() {
  if (showing_) std::fputs("\r\x1b[K", stderr);
  showing_ = false;
}

}  // namespace tactus::rti
