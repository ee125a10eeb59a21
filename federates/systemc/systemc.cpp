#define SC_INCLUDE_DYNAMIC_PROCESSES
#include "tactus/systemc.hpp"

#include <cmath>
#include <vector>

#include "../follower.hpp"

namespace tactus {
namespace {

using federates::Follower;

Follower::Units now() { return sc_core::sc_time_stamp().value(); }

bool stopped() { return sc_core::sc_get_status() == sc_core::SC_STOPPED; }

std::optional<Follower::Units> next_time() {
  if (!sc_core::sc_pending_activity()) return {};
  return now() + sc_core::sc_time_to_pending_activity().value();
}

// The processes that are due at `time` become runnable, but do not run yet.
void move_clock_to(Follower::Units time) {
  if (time > now()) sc_core::sc_start(sc_core::sc_time::from_value(time - now()));
}

// A resolution is a power of ten, which a double only comes close to.
Follower::Wide femtoseconds_in_unit() {
  const double seconds = sc_core::sc_get_time_resolution().to_seconds();
  Follower::Wide count = 1;
  for (long power = std::lround(std::log10(seconds)); power > -15; --power) count *= 10;
  return count;
}

}  // namespace

class SystemC::Kernel {
 public:
  explicit Kernel(Federate& federate) : follower(federate, "SystemC") {}

  bool run() {
    return follower.run({femtoseconds_in_unit(), sc_core::sc_max_time().value(), now()},
                        [this] { loop(); });
  }

  Follower follower;
  std::vector<std::function<void()>> watchers;

 private:
  void loop() {
    // The first time has the kernel's initialization, which is not among its pending activity.
    for (std::optional own = now(); !stopped(); own = next_time()) {
      const auto due = follower.await(own);
      if (!due) return finish(own);
      move_clock_to(*due);
      settle();
      for (const auto& look : watchers) look();
    }
  }

  // Inputs join the first delta cycle, as they would if a test bench had waited for their time.
  void settle() {
    if (!courier_.valid()) {
      courier_ = sc_core::sc_spawn([this] { deliver(); }, sc_core::sc_gen_unique_name("tactus"));
      sc_core::sc_start(sc_core::SC_ZERO_TIME);
    } else if (follower.has_arrival(now())) {
      arrived_.notify();
    }
    while (!stopped() && sc_core::sc_pending_activity_at_current_time()) {
      sc_core::sc_start(sc_core::SC_ZERO_TIME);
    }
  }

  // A thread made last begins last, when the model's own already wait for their events.
  void deliver() {
    while (true) {
      while (follower.has_arrival(now())) follower.take_arrival().deliver();
      sc_core::wait(arrived_);
    }
  }

  // A trace gets the changes of one time only when the clock moves on.
  void finish(std::optional<Follower::Units> own) {
    if (!courier_.valid()) return;
    const Follower::Units end = follower.now();
    move_clock_to(std::min(end, own.value_or(end)));
    sc_core::sc_stop();
  }

  sc_core::sc_event arrived_;
  sc_core::sc_process_handle courier_;
};

SystemC::SystemC(Federate& federate)
    : federate_(federate), kernel_(std::make_unique<Kernel>(federate)) {}

SystemC::~SystemC() = default;

void SystemC::listen(std::string_view input, std::string_view unit,
                     std::function<void(ValueView, const Id&)> handler) {
  kernel_->follower.listen(input, unit, std::move(handler));
}

void SystemC::watch(std::function<void()> look) { kernel_->watchers.push_back(std::move(look)); }

bool SystemC::run() { return kernel_->run(); }

}  // namespace tactus
