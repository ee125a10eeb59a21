// The floor over shared memory. A waiter looks at a counter, yields up to 50 times, and then sleeps
// on a futex.
#include <linux/futex.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "floor.hpp"

namespace tactus::floor {
namespace {

// It has one waiter.
class alignas(64) Counter {
 public:
  void raise() {
    ++count_;
    if (sleeps_ != 0 && sleeps_.exchange(0) != 0) syscall(SYS_futex, &sleeps_, FUTEX_WAKE, 1);
  }

  void await(std::uint32_t wanted) {
    constexpr int kMostYields = 50;
    for (int yields = 0; count_ != wanted && yields < kMostYields; ++yields) sched_yield();
    while (count_ != wanted) {
      sleeps_ = 1;
      if (count_ != wanted) syscall(SYS_futex, &sleeps_, FUTEX_WAIT, 1, nullptr);
    }
  }

 private:
  std::atomic<std::uint32_t> count_;
  // The futex. On the count, a late raiser could lower this and leave the waiter asleep.
  std::atomic<std::uint32_t> sleeps_;
};

struct Desk {
  Counter grants;
  Body grant;
  Body request;
};

template <class T>
T* share(std::size_t count) {
  void* memory =
      mmap(nullptr, count * sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::runtime_error("there is no shared memory");
  return static_cast<T*>(memory);
}

void answer(Desk& desk, Counter& requests) {
  std::uint32_t grants = 0;
  for (Body body{}; body[0] != kStop; body = desk.grant) {
    desk.request = body;
    requests.raise();
    desk.grants.await(++grants);
  }
}

}  // namespace

double over_shared_memory(const Plan& plan) {
  Desk* desks = share<Desk>(plan.size);
  Counter& requests = *share<Counter>(1);
  for (int place = 0; place < plan.size; ++place) {
    if (fork() != 0) continue;
    answer(desks[place], requests);
    _exit(0);
  }
  std::vector<std::size_t> granted;
  std::uint32_t awaited = 0;
  const auto grant = [&](std::size_t place, const Body& body) {
    desks[place].grant = body;
    desks[place].grants.raise();
    granted.push_back(place);
  };
  const auto await = [&](int count) {
    requests.await(awaited += count);
    for (const std::size_t place : granted) {
      if (desks[place].request != Body{}) throw std::runtime_error("a request is wrong");
    }
    granted.clear();
  };
  return broker(plan, grant, await);
}

}  // namespace tactus::floor
