// The floor: a broker and N processes that exchange one 64-byte request and one grant a step, and
// do nothing else.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>

namespace tactus::floor {

using Body = std::array<char, 64>;

// In the first byte of a grant.
inline constexpr char kStop = 1;

struct Plan {
  bool ring = false;  // One process has its turn at each step, and not all.
  int size = 0;
  double seconds = 0;
};

// Each starts the processes, and returns steps a second.
double over_zeromq(const Plan& plan);
double over_shared_memory(const Plan& plan);

// `grant` takes a place and a body, and `await` the number of requests.
template <class Grant, class Await>
double broker(const Plan& plan, Grant grant, Await await) {
  using Clock = std::chrono::steady_clock;
  const int each_step = plan.ring ? 1 : plan.size;
  await(plan.size);
  const auto began = Clock::now();
  std::size_t steps = 0;
  double elapsed = 0;
  for (; elapsed < plan.seconds; ++steps) {
    for (int place = 0; place < each_step; ++place)
      grant(plan.ring ? steps % plan.size : place, Body{});
    await(each_step);
    elapsed = std::chrono::duration<double>(Clock::now() - began).count();
  }
  for (int place = 0; place < plan.size; ++place) grant(place, Body{kStop});
  return static_cast<double>(steps) / elapsed;
}

}  // namespace tactus::floor
