// Keeps the kernel of a discrete-event simulator under federation time. It says when the kernel may
// run its next event, and holds each input until its time on the kernel's own clock.
#pragma once

#include <tactus/federate.hpp>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace federates {

// The two clocks may differ in resolution. Whatever crosses from one to the other waits for the
// next time that the other can show, so that neither ever gets anything in its past.
class Follower {
 public:
  using Units = std::uint64_t;  // A time on the kernel's clock.
  using Wide = __uint128_t;
  using Handler = std::function<void(tactus::ValueView, const tactus::Id&)>;

  struct Listener {
    std::string input;
    Handler handler;
    std::uint32_t context = 0;  // For the kernel to interpret.
  };

  struct Arrival {
    Units time = 0;
    const Listener* listener = nullptr;
    tactus::Value value;
    tactus::Id sender;

    void deliver() const {
      try {
        listener->handler(value, sender);
      } catch (const tactus::Error& error) {
        if (error.code() != tactus::ErrorCode::type) throw;
        throw tactus::Error(error.code(), "input \"" + listener->input + "\": " + error.what());
      }
    }
  };

  struct Clock {
    Wide femtoseconds = 1;  // In one unit.
    Units never = 0;        // The greatest time.
    Units now = 0;
  };

  Follower(tactus::Federate& federate, std::string kernel)
      : federate_(federate), kernel_(std::move(kernel)), tick_(femtoseconds_in_tick(federate)) {}

  void listen(std::string_view input, std::string_view unit, Handler handler,
              std::uint32_t context = 0) {
    federate_.input<tactus::Value>(input, unit);
    listeners_.emplace(input, Listener{std::string(input), std::move(handler), context});
  }

  // Calls `loop`, which runs the kernel through `await`. An exception from it is the federate's
  // error. Returns whether the run goes on.
  bool run(const Clock& clock, const std::function<void()>& loop) {
    try {
      if (clock.now > horizon_.value_or(0)) {
        throw tactus::Error(tactus::ErrorCode::usage,
                            kernel_ + " has run ahead of the federation. Start it only with run()");
      }
      clock_ = clock;
      loop();
      return !over_;
    } catch (const std::exception& error) {
      federate_.fail(error.what());
      // This throws, unless an earlier instant has stopped the run.
      return federate_.advance_to_next_event();
    }
  }

  // Waits until the kernel may run its next event, `own`, or an earlier input, and returns that
  // time. Returns nothing once the run is over.
  std::optional<Units> await(std::optional<Units> own) {
    if (own == clock_.never) own.reset();
    while (true) {
      std::optional<Units> next = own;
      if (!arrivals_.empty()) next = std::min(own.value_or(clock_.never), arrivals_.front().time);
      if (next && horizon_ && *next <= *horizon_) return next;
      if (!advance(next)) return {};
    }
  }

  bool has_arrival(Units time) const {
    return !arrivals_.empty() && arrivals_.front().time <= time;
  }

  Arrival take_arrival() {
    Arrival arrival = std::move(arrivals_.front());
    arrivals_.pop_front();
    return arrival;
  }

  // The federation's time, which once the run is over is that of its end.
  Units now() const {
    return std::min<Wide>(femtoseconds(federate_.tag().ticks, tick_) / clock_.femtoseconds,
                          clock_.never - 1);
  }

 private:
  static constexpr std::int64_t kLastTick = std::numeric_limits<std::int64_t>::max() - 1;

  static Wide femtoseconds_in_tick(tactus::Federate& federate) {
    const std::string seconds = federate.format_time(tactus::Time::from_ticks(1));
    const std::size_t point = seconds.find('.');
    const std::size_t decimals = point == std::string::npos ? 0 : seconds.size() - point - 1;
    if (decimals > 15) federate.refuse("it needs a resolution that is a multiple of 1 fs");
    Wide count = 0;
    for (const char digit : seconds + std::string(15 - decimals, '0')) {
      if (digit != '.') count = count * 10 + (digit - '0');
    }
    return count;
  }

  static Wide femtoseconds(Wide count, Wide each) {
    Wide product = 0;
    return __builtin_mul_overflow(count, each, &product) ? ~Wide{0} : product;
  }

  static Wide divide_up(Wide whole, Wide part) { return whole / part + (whole % part != 0); }

  bool advance(std::optional<Units> next) {
    std::optional<tactus::Time> limit;
    if (next) {
      // A time past the last tick is an error only if the run gets there.
      if (federate_.tag().ticks == kLastTick) {
        throw tactus::Error(
            tactus::ErrorCode::time,
            "the time of " + kernel_ +
                "'s next event overflows. Choose a coarser [federation] resolution");
      }
      const Wide ticks = divide_up(femtoseconds(*next, clock_.femtoseconds), tick_);
      limit = tactus::Time::from_ticks(std::min<Wide>(ticks, kLastTick));
    }
    over_ = !federate_.advance_to_next_event(limit);
    if (over_) return false;
    horizon_ = now();
    for (const tactus::Event& event : federate_.events()) keep(event);
    return true;
  }

  // With `step` in the file an event is older than its call. The kernel has not passed it even so.
  void keep(const tactus::Event& event) {
    const Wide time = divide_up(femtoseconds(event.tag.ticks, tick_), clock_.femtoseconds);
    for (auto [each, end] = listeners_.equal_range(event.input); each != end; ++each) {
      if (time >= clock_.never) {
        throw tactus::Error(tactus::ErrorCode::time, "input \"" + each->first +
                                                         "\" comes after the last time that " +
                                                         kernel_ + " can count at its resolution");
      }
      arrivals_.push_back(
          {static_cast<Units>(time), &each->second, tactus::Value(event.value), event.sender});
    }
  }

  tactus::Federate& federate_;
  std::string kernel_;
  Wide tick_;
  Clock clock_;
  std::multimap<std::string, Listener, std::less<>> listeners_;
  std::deque<Arrival> arrivals_;
  std::optional<Units> horizon_;  // The kernel may run up to here. None during start-up.
  bool over_ = false;
};

}  // namespace federates
