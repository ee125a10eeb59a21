// Simulated time: ticks, tags, and the one addition that protocols use.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>

namespace tactus::protocols {

// A time or a delay, as a count of the federation's resolution.
enum class Ticks : std::int64_t {};

// Time on the wall clock. The state machines are told it, and no result depends on it.
using Seconds = double;

constexpr std::int64_t count(Ticks ticks) { return static_cast<std::int64_t>(ticks); }

// Later than every time that a model can name.
inline constexpr Ticks kEndOfTime{std::numeric_limits<std::int64_t>::max()};
// Earlier than every time that a model can name.
inline constexpr Ticks kBeforeTime{-1};

// The sum of a time and a delay, or kEndOfTime if that is too large.
constexpr Ticks add(Ticks time, Ticks delay) {
  std::int64_t sum = 0;
  return __builtin_add_overflow(count(time), count(delay), &sum) ? kEndOfTime : Ticks{sum};
}

// A delay times a factor that is not negative, or kEndOfTime if that is too large.
constexpr Ticks times(Ticks delay, std::int64_t factor) {
  std::int64_t product = 0;
  return __builtin_mul_overflow(count(delay), factor, &product) ? kEndOfTime : Ticks{product};
}

// The delay from `from` to `to`.
constexpr Ticks distance(Ticks from, Ticks to) { return Ticks{count(to) - count(from)}; }

// A point in the order of calls. All tags of one time make up an instant.
struct Tag {
  Ticks time{};
  std::int32_t microstep = 0;

  [[gnu::always_inline]] friend constexpr auto operator<=>(const Tag&, const Tag&) = default;
};

// The tag of start-up, placed so that a send with no delay has microstep 0.
constexpr Tag start_up_at(Ticks time) { return {time, -1}; }
constexpr bool is_start_up(Tag tag) { return tag.microstep < 0; }

// That of all who do not join late, and the least of all tags.
inline constexpr Tag kStartUp = start_up_at(Ticks{0});
inline constexpr Tag kNever{kEndOfTime, 0};

// Whether a run can have it. The room above the highest max_microsteps is for bounds, which grow by
// a microstep at each link.
constexpr bool is_possible(Tag tag) {
  return tag.time >= Ticks{0} && tag.microstep >= -1 && tag.microstep < 1 << 30;
}

// The tag of what is sent at `tag` with `delay`. It is always later, which is why cycles with no
// lookahead cannot deadlock.
constexpr Tag add(Tag tag, Ticks delay) {
  if (tag.time == kEndOfTime) return kNever;
  if (delay == Ticks{0}) return {tag.time, tag.microstep + 1};
  return {add(tag.time, delay), 0};
}

// The least tag above `tag`.
constexpr Tag after(Tag tag) { return add(tag, Ticks{0}); }

// The least tag above all those of the instant `time`.
constexpr Tag after_instant(Ticks time) { return {add(time, Ticks{1}), 0}; }

// The last instant that lies wholly below `tag`.
constexpr Ticks instant_before(Tag tag) { return Ticks{count(tag.time) - 1}; }

// The last instant that has a tag below `tag`.
constexpr Ticks last_instant_below(Tag tag) {
  return tag.microstep > 0 ? tag.time : instant_before(tag);
}

// The least multiple of `step` above `time`, or kEndOfTime.
constexpr Ticks next_multiple(Ticks time, Ticks step) {
  return add(Ticks{count(time) - count(time) % count(step)}, step);
}

}  // namespace tactus::protocols
