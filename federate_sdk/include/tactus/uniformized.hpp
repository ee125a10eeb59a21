// Uniformized links between the entities of a continuous-time Markov chain: PUCS, as in Nicol,
// "Principles of Conservative Parallel Simulation", section 6.3.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <sstream>

#include "tactus/context.hpp"
#include "tactus/error.hpp"

namespace tactus {

// Transitions from one entity to another at a rate that depends on the sender's state. The link
// books appointments as a Poisson stream of the greatest rate, which needs no state and so is known
// ahead. Thinning that stream gives exactly the actual rate.
//
// Keep it in the sender, which has one link for each receiver outside its group, starts all of them
// in one call, and has no lookahead. The sender gets a `Wake` event at each appointment.
template <class Receiver, class Wake>
class UniformizedLink {
 public:
  // Rates are per second. `wake` can tell several links apart.
  UniformizedLink(std::uint64_t receiver, double greatest_rate, const Wake& wake = {})
      : receiver_(receiver), greatest_rate_(greatest_rate), wake_(wake) {
    if (!(greatest_rate > 0) || !std::isfinite(greatest_rate)) {
      throw Error(ErrorCode::usage,
                  "the greatest rate of a uniformized link must be finite and above 0");
    }
  }

  // Books the first appointment.
  void start(Context& context) {
    if (due_ != kNotStarted) throw Error(ErrorCode::usage, "a uniformized link is started once");
    book(context);
  }

  // Call it for each Wake, with the rate of the present state. It either sends `event` with no
  // delay and returns true, or lets the appointment pass as a pseudo-event. It then books the next.
  template <class Event>
  bool fire(Context& context, double rate, const Event& event) {
    if (context.tag().ticks != due_) {
      throw Error(ErrorCode::usage, "a uniformized link fires only when it has woken its entity");
    }
    if (!(rate >= 0 && rate <= greatest_rate_)) refuse(rate);
    const bool real = context.random().uniform() < rate / greatest_rate_;
    if (real) context.send<Receiver>(receiver_, event, Time::from_ticks(0));
    book(context);
    return real;
  }

 private:
  static constexpr std::int64_t kNotStarted = -1;

  // The spacing is rounded once, so that the wake-up and the appointment are the same tick.
  void book(Context& context) {
    const std::int64_t now = context.tag().ticks;
    const std::int64_t spacing = context.to_ticks(context.random().exponential(1 / greatest_rate_));
    context.schedule(wake_, Time::from_ticks(spacing));  // It reports an overflow.
    due_ = now + std::min(spacing, std::numeric_limits<std::int64_t>::max() - now);
    context.appoint<Receiver>(receiver_, Time::from_ticks(due_));
  }

  [[noreturn]] void refuse(double rate) const {
    std::ostringstream text;
    text.precision(std::numeric_limits<double>::max_digits10);
    text << "the rate of a uniformized link is " << rate
         << ", which is not between 0 and its greatest rate of " << greatest_rate_;
    throw Error(ErrorCode::usage, text.str());
  }

  std::uint64_t receiver_;
  double greatest_rate_;
  Wake wake_;
  std::int64_t due_ = kNotStarted;
};

}  // namespace tactus
