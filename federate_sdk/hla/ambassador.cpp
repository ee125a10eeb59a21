#include "federate_sdk/hla/ambassador.hpp"

#include <fmt/core.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>

#include "federate_sdk/hla/address.hpp"
#include "federate_sdk/src/environment.hpp"
#include "protocols/hla/packing.hpp"
#include "protocols/wire/address.hpp"
#include "protocols/wire/client.hpp"
#include "protocols/wire/thread.hpp"

namespace tactus::hla {
namespace {

using namespace std::chrono_literals;
using detail::environment;
using protocols::hla::Dispatch;
using protocols::hla::Verb;
using protocols::hla::Violation;
using wire::thread_without_signals;

// More calls than this, with no idle period among them, are a hurry. A rate would not do: in a
// large federation, confirming is itself what keeps the rate low.
constexpr std::uint32_t kCallsOfAHurry = 16;
constexpr auto kPeriod = 50ms;
constexpr auto kTick = 2ms;
constexpr auto kLongestTick = 16ms;
// An advance under a lease goes out at once if steps take this long, since others wait for it.
constexpr auto kLongStep = 100us;
constexpr std::size_t kLargestBatch = std::size_t{32} << 10;
constexpr auto kWaitForRelease = 2s;
constexpr auto kNever = std::chrono::steady_clock::time_point::max();

std::chrono::steady_clock::time_point after(double seconds) {
  const std::chrono::duration<double> wait(seconds > 0 ? std::min(seconds, 1e9) : 0);
  return std::chrono::steady_clock::now() + std::chrono::ceil<std::chrono::nanoseconds>(wait);
}

}  // namespace

Ambassador::Ambassador(const std::string& settings, Listener listener, bool immediate,
                       std::function<void()> interrupt)
    : listener_(std::move(listener)), interrupt_(std::move(interrupt)) {
  try {
    greet(address_of_rti(settings));
  } catch (const wire::KeyError& error) {
    throw Violation("ConnectionFailed", error.what());
  } catch (const wire::AddressError& error) {
    throw Violation("InvalidLocalSettingsDesignator", error.what());
  } catch (const wire::Disconnected& error) {
    throw Violation("ConnectionFailed", error.what());
  } catch (const protocols::TimeError& error) {
    throw Violation("ConnectionFailed", error.what());
  }
  bell_ = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  pump_ = thread_without_signals([this] { pump(); });
  if (!immediate) return;
  dispatcher_ = thread_without_signals([this] {
    Lock lock(mutex_);
    while (wait(lock, kNever, [this] { return closing_ || can_deliver(); }) && !closing_)
      deliver(lock);
  });
}

void Ambassador::greet(const std::string& address) {
  const double seconds = detail::join_timeout_or(5);
  protocols::Hello hello = detail::hello_to(address);
  hello.hla = true;
  if (std::string name = environment("TACTUS_FEDERATE"); !name.empty()) hello.names = {name};
  client_ = std::make_unique<wire::Client>(address, detail::keys_for(hello));
  client_->send(hello);
  std::optional<protocols::Message> answer;
  while (!(answer = client_->receive(kPeriod))) {
    if (interrupt_) interrupt_();
    client_->expect_answer_within(seconds);
  }
  if (const auto* refusal = std::get_if<protocols::Refusal>(&*answer)) {
    throw wire::Disconnected(
        fmt::format("the RTI at {} refuses this federate: {}", address, refusal->reason));
  }
}

Ambassador::~Ambassador() {
  Lock lock(mutex_);
  closing_ = true;
  wake();
  tick_.notify_all();
  lock.unlock();
  pump_.join();
  if (dispatcher_.joinable()) dispatcher_.join();
  lock.lock();
  try {
    flush();
    if (!loss_ && failure_) client_->send(protocols::Complaint{*failure_});
    if (!loss_ && !failure_) client_->send(protocols::Farewell{});
    wait(lock, Clock::now() + kWaitForRelease, [this] { return released_ || loss_; });
  } catch (...) {  // NOLINT(bugprone-empty-catch): nobody is left to tell.
  }
  close(bell_);
}

void Ambassador::give_up(const std::string& cause) {
  const std::lock_guard lock(mutex_);
  failure_ = cause;
}

void Ambassador::require_connection() {
  if (loss_) throw Violation("NotConnected", *loss_);
  if (mishap_) throw Violation("RTIinternalError", *std::exchange(mishap_, {}));
}

void Ambassador::require_no_callback(const char* service) const {
  if (in_callback_ != std::this_thread::get_id()) return;
  throw Violation("CallNotAllowedFromWithinCallback",
                  fmt::format("{} was called from within a callback", service));
}

bool Ambassador::lost() {
  const std::lock_guard lock(mutex_);
  return loss_.has_value();
}

// The MOM needs to know what only this side does: its host, and the calls that the mirror refuses.
Dispatch Ambassador::prepare(Act& call, bool hurried) {
  if (call.verb == Verb::join) {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    if (call.values.empty()) call.values.add(0, "");
    call.values.add(protocols::hla::kHostName, host.data());
  }
  try {
    return mirror_.prepare(call, hurried);
  } catch (const Violation& violation) {
    if (!mirror_.joined()) throw;
    protocols::hla::Packer pack;
    pack(call);
    kept_.push_back(
        {.verb = Verb::refused, .text = violation.exception(), .tag = violation.what()});
    kept_.back().values.add(0, pack.bytes);
    flush();
    throw;
  }
}

Act Ambassador::call(Act act) {
  Lock lock(mutex_);
  require_connection();
  // A call that asks ends the lease at the RTI, and another thread may be waiting in one.
  const Dispatch dispatch = prepare(act, hurried_ && asked_ == answered_);
  if (dispatch != Dispatch::ask && ++recent_calls_ > kCallsOfAHurry && !hurried_) {
    hurried_ = true;
    tick_.notify_all();
  }
  if (dispatch != Dispatch::ask && hurried_) {
    Act answer{.subject = act.subject, .federate = act.federate, .number = act.number};
    const bool leased = act.has(protocols::hla::kLeased);
    kept_bytes_ += sizeof act + act.values.packed.size() + act.tag.size();
    kept_.push_back(std::move(act));
    if (dispatch == Dispatch::tell || kept_bytes_ > kLargestBatch ||
        (leased && Clock::now() - flushed_at_ > kLongStep)) {
      flush();
    }
    if (leased && dispatcher_.joinable()) wake();
    return answer;
  }

  act.flags |= protocols::hla::kAsks;
  kept_.push_back(std::move(act));
  const std::uint64_t ticket = ++asked_;
  const auto answered = [&] { return answered_ >= ticket || loss_; };
  while (!wait(lock, interrupt_ ? Clock::now() + kPeriod : kNever, answered)) {
    lock.unlock();
    interrupt_();
    lock.lock();
  }
  if (answered_ < ticket) throw Violation("NotConnected", *loss_);
  Act answer = std::move(answers_.extract(ticket).mapped());
  if (answer.verb == Verb::violation) throw Violation(answer.text, answer.tag);
  return answer;
}

bool Ambassador::evoke(double least, std::optional<double> most) {
  require_no_callback("evoke");
  Lock lock(mutex_);
  const auto ready = [this] { return can_deliver() && !dispatcher_.joinable(); };
  const auto over = [this] { return loss_ && (dispatcher_.joinable() || !can_deliver()); };
  // A loop that waits for a grant would otherwise never end.
  if (over()) throw Violation("RTIinternalError", *loss_);
  if (!loss_) require_connection();
  if (!most && ready() && deliver(lock)) return ready();

  const auto first_limit = after(least);
  const auto last_limit = after(std::max(least, most.value_or(0)));
  bool delivered = false;
  while (wait(lock, first_limit, [&] { return ready() || over(); }) && ready()) {
    delivered = deliver(lock) || delivered;
    if (delivered && (!most || Clock::now() >= last_limit)) break;
  }
  const bool more = ready();
  lock.unlock();
  // A program that polls must leave the RTI a processor.
  if (!delivered) std::this_thread::yield();
  return more;
}

void Ambassador::enable_callbacks(bool enabled) {
  Lock lock(mutex_);
  require_connection();
  enabled_ = enabled;
  wake();
  if (enabled || in_callback_ == std::this_thread::get_id()) return;
  changed_.wait(lock, [this] { return in_callback_ == std::thread::id(); });
}

bool Ambassador::can_deliver() const {
  return enabled_ && mirror_.has_callbacks() && in_callback_ == std::thread::id();
}

bool Ambassador::deliver(Lock& lock) {
  const std::optional<Act> callback = mirror_.next_callback();
  if (!callback) return false;
  const auto finish = [&] {
    lock.lock();
    in_callback_ = std::thread::id();
    mirror_.after(*callback);
    if (auto receipt = mirror_.receipt(false)) {
      kept_.push_back(std::move(*receipt));
      flush();
    }
    wake();
  };
  in_callback_ = std::this_thread::get_id();
  lock.unlock();
  try {
    listener_(*callback);
  } catch (...) {
    finish();
    throw;
  }
  finish();
  return true;
}

void Ambassador::flush() {
  if (kept_.empty() || loss_) return;
  protocols::Message batch = protocols::hla::Acts{std::move(kept_)};
  try {
    client_->send(batch);
  } catch (const wire::Disconnected& error) {
    lose(error.what());
  }
  kept_ = std::move(std::get<protocols::hla::Acts>(batch).all);
  kept_.clear();
  kept_bytes_ = 0;
  flushed_at_ = Clock::now();
  // Sending may have used up the signal for which another thread listens.
  while (listening_ && take_message()) continue;
}

bool Ambassador::take_message() {
  if (loss_) return false;
  try {
    auto message = client_->receive({});
    if (!message) return false;
    if (auto* acts = std::get_if<protocols::hla::Acts>(&*message)) {
      for (Act& act : acts->all) take(std::move(act));
    } else if (const auto* end = std::get_if<protocols::End>(&*message)) {
      lose(end->error);
    }
    released_ = released_ || std::holds_alternative<protocols::Release>(*message);
  } catch (const std::runtime_error& error) {
    lose(error.what());
  }
  wake();
  return true;
}

void Ambassador::take(Act&& act) {
  if (act.verb == Verb::mishap) {
    mishap_ = fmt::format("an earlier call has failed with {}: {}", act.text, act.tag);
  } else if (act.verb == Verb::answer || act.verb == Verb::violation) {
    mirror_.receive({.verb = act.verb});
    answers_[++answered_] = std::move(act);
  } else if (act.verb == Verb::save_complete) {  // The MOM says so, and the mirror adds itself.
    mirror_.prepare(act, false);
    kept_.push_back(std::move(act));
  } else if (mirror_.receive(std::move(act))) {
    kept_.push_back({.verb = Verb::surrender});
  }
}

void Ambassador::lose(const std::string& cause) {
  loss_ = cause;
  mirror_.receive({.verb = Verb::connection_lost, .text = cause});
  wake();
}

void Ambassador::wake() {
  changed_.notify_all();
  if (listening_) eventfd_write(bell_, 1);
}

// One of the waiting threads listens to the socket, and the others to it.
bool Ambassador::wait(Lock& lock, Clock::time_point until, const std::function<bool()>& done) {
  while (!done()) {
    flush();
    if (done() || (!listening_ && take_message())) continue;
    const auto now = Clock::now();
    if (now >= until) return false;
    if (listening_ || loss_) {
      changed_.wait_until(lock, std::min(until, now + kPeriod));
    } else {
      listen(lock, std::min(until, now + kPeriod));
    }
  }
  return true;
}

void Ambassador::listen(Lock& lock, Clock::time_point until) {
  listening_ = true;
  lock.unlock();
  const bool rang = client_->await(until, bell_);
  lock.lock();
  listening_ = false;
  flushed_at_ = Clock::now();  // Waiting is no part of a step.
  if (eventfd_t rings = 0; rang) eventfd_read(bell_, &rings);
  changed_.notify_all();
}

// While the program computes or sleeps, this sends what is kept and answers a recall.
void Ambassador::pump() {
  Lock lock(mutex_);
  auto period_began = Clock::now();
  auto tick = kTick;
  std::uint64_t calls_before = 0;
  while (!closing_) {
    tick_.wait_for(lock, hurried_ ? tick : kPeriod);
    // A program that mostly waits does this job itself, and many such would be slowed by the ticks.
    tick = listening_ ? std::min(2 * tick, kLongestTick) : kTick;
    while (!listening_ && take_message()) continue;
    flush();
    if (Clock::now() - period_began < kPeriod) continue;
    period_began = Clock::now();
    if (auto receipt = mirror_.receipt(true)) kept_.push_back(std::move(*receipt));
    if (recent_calls_ == calls_before) recent_calls_ = 0;
    calls_before = recent_calls_;
    hurried_ = recent_calls_ > kCallsOfAHurry;
  }
}

}  // namespace tactus::hla
