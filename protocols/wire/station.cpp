#include "protocols/wire/station.hpp"

#include "protocols/wire/thread.hpp"

namespace tactus::wire {
namespace {

// Enough for a direct link to each process of the largest federate.
constexpr int kMostSockets = 16'384;
constexpr Span kLongestRest{0.2};
constexpr Clock::duration kLongestSleep = std::chrono::milliseconds(100);
// Time in which this process did not run is no silence of others.
constexpr Span kLongestCounted{0.5};

}  // namespace

Station::Station(const std::string& address, std::optional<Keys> own_keys)
    : can_drop(is_tcp(address)),
      keys(can_drop ? std::move(own_keys) : std::nullopt),
      context(1, kMostSockets) {
  rhythm.between_hosts = !names_this_host(address);
  if (keys) doorman_.emplace(context, *keys);
}

void Station::await(std::chrono::microseconds patience, absl::FunctionRef<bool()> look,
                    absl::FunctionRef<void(Sleep&)> prepare) {
  tend_if_due();
  if (look() || patience.count() == 0) return;
  const auto until = Clock::now() + patience;
  if (vigil.keep(until, look)) return;
  for (auto now = Clock::now(); now < until; now = Clock::now()) {
    Sleep sleep;
    prepare(sleep);
    const bool undisturbed = sleep.take(std::min(until - now, kLongestSleep));
    slept_ += Clock::now() - now;
    if (!undisturbed) return;
    tend_if_due();
    if (look()) return;
  }
}

void Station::renew_context() {
  doorman_.reset();
  context = zmq::context_t(1, kMostSockets);
  if (keys) doorman_.emplace(context, *keys);
}

void Station::start(std::function<void(Span)> tend) {
  tend_ = std::move(tend);
  if (can_drop) thread_ = thread_without_signals([this] { stand_in(); });
}

void Station::stop() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(rest_mutex_);
    stopping_ = true;
  }
  rest_.notify_all();
  thread_.join();
}

void Station::tend() {
  const auto before = std::exchange(tended_at_, Clock::now());
  tend_(std::min<Span>(tended_at_ - before, kLongestCounted));
  beat_seconds_ = rhythm.beat().count();
}

void Station::stand_in() {
  std::unique_lock resting(rest_mutex_);
  for (;;) {
    const Span rest = std::min(Span{beat_seconds_.load()}, kLongestRest);
    if (rest_.wait_for(resting, rest, [this] { return stopping_; })) return;
    const std::unique_lock lock(mutex, std::try_to_lock);
    if (!lock) continue;
    try {
      if (Clock::now() - tended_at_ >= rest / 2) tend();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
      // What lasts, such as a lack of memory, meets the owner too.
    }
  }
}

}  // namespace tactus::wire
