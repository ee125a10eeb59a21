// Times and delays, as a program gives them and as it reads them.
#pragma once

#include <chrono>
#include <cstdint>
#include <type_traits>

namespace tactus {

namespace detail {
class Session;
}

// A time or a delay, made from seconds or from a std::chrono duration. It is rounded to the
// nearest tick where it is used; a double is first read as its shortest decimal.
class Time {
 public:
  constexpr Time(double seconds) : form_(Form::seconds), seconds_(seconds) {}

  template <class Rep, class Period>
  constexpr Time(std::chrono::duration<Rep, Period> duration) : form_(Form::fraction) {
    if constexpr (std::is_floating_point_v<Rep>) {
      form_ = Form::seconds;
      seconds_ = std::chrono::duration<double>(duration).count();
    } else {
      count_ = static_cast<std::int64_t>(duration.count());
      numerator_ = Period::num;
      denominator_ = Period::den;
    }
  }

  // A count of the federation's resolution.
  static constexpr Time from_ticks(std::int64_t ticks) {
    Time time(0.0);
    time.form_ = Form::ticks;
    time.count_ = ticks;
    return time;
  }

 private:
  friend class detail::Session;
  enum class Form { seconds, fraction, ticks };

  // Checkpoints hold these bytes.
  Form form_;
  double seconds_ = 0;
  std::int64_t count_ = 0;
  std::int64_t numerator_ = 1;
  std::int64_t denominator_ = 1;
};

// Whether a promise to send nothing before some time holds whatever arrives, or only until an event
// from someone else does.
enum class Promise { unconditional, conditional };

// An exact point in a run. During start-up the microstep is -1.
struct Tag {
  std::int64_t ticks = 0;
  std::int32_t microstep = 0;
};

}  // namespace tactus
