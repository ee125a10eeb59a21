// Stands in for the computation of a synthetic model.
#pragma once

#include <chrono>
#include <ctime>

namespace federates {

// It counts this thread's processor time, so the work is the same on a crowded machine.
inline void burn(std::chrono::nanoseconds work) {
  if (work.count() <= 0) return;
  const auto used = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
  };
  for (const auto end = used() + work; used() < end;) {
  }
}

}  // namespace federates
