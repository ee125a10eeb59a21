// The benchmarks' federate for HELICS, on its C library. bench.py compiles it.
//
//   helics-workloads WORKLOAD UNTIL PLACE SIZE CORE ARGUMENTS
//
// It prints what that for HLA does. Nothing is logged, the federate is declared to have one thread,
// and every link is named, so that a federate waits only for its senders.
#include <helics/helics.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include "checking.hpp"

namespace {

constexpr int kPerStep = 1000;
constexpr double kLongestDelay = 40;  // That phold will draw.

// Times are whole microseconds, which both a double and HELICS's own count hold exactly enough.
Word bits_at(double time) { return scramble(std::llround(time * 1e6)); }

std::string name_of(std::size_t place) { return "in" + std::to_string(place); }

class Bench {
 public:
  explicit Bench(const std::vector<std::string>& words)
      : workload_(words.at(0)),
        until_(std::stod(words.at(1))),
        place_(std::stoul(words.at(2))),
        size_(std::stoul(words.at(3))),
        by_events_(workload_ == "ring" || workload_ == "phold"),
        random_(place_) {
    HelicsFederateInfo info = helicsCreateFederateInfo();
    helicsFederateInfoSetCoreTypeFromString(info, words.at(4).c_str(), &error_);
    helicsFederateInfoSetCoreInitString(info, words.at(5).c_str(), &error_);
    helicsFederateInfoSetFlagOption(info, HELICS_FLAG_SINGLE_THREAD_FEDERATE, 1, &error_);
    helicsFederateInfoSetFlagOption(info, HELICS_FLAG_TERMINATE_ON_ERROR, 1, &error_);
    helicsFederateInfoSetFlagOption(info, HELICS_FLAG_UNINTERRUPTIBLE, !by_events_, &error_);
    // As in HELICS's own ring. Without it, the token comes after a later time has been granted.
    helicsFederateInfoSetFlagOption(info, HELICS_FLAG_RESTRICTIVE_TIME_POLICY, workload_ == "ring",
                                    &error_);
    if (workload_ == "phold") {
      helicsFederateInfoSetTimeProperty(info, HELICS_PROPERTY_TIME_OUTPUT_DELAY, 1, &error_);
    } else {
      helicsFederateInfoSetTimeProperty(info, HELICS_PROPERTY_TIME_PERIOD, 1, &error_);
    }
    me_ = helicsCreateCombinationFederate(("f" + std::to_string(place_)).c_str(), info, &error_);
    expect(true);
  }

  void run() {
    workload_ == "lockstep" ? declare_values() : declare_endpoints();
    helicsFederateEnterExecutingMode(me_, &error_);
    const auto began = std::chrono::steady_clock::now();
    if (workload_ == "lockstep") lockstep();
    if (workload_ == "ring") ring();
    if (workload_ == "stream") stream();
    if (workload_ == "phold") phold();
    if (workload_ == "sparse") sparse();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
    const double stopped_at = now_;
    // What is still under way.
    const bool has_rest = workload_ == "phold" || workload_ == "sparse";
    while (has_rest && now_ < until_ + kLongestDelay) advance_to(until_ + kLongestDelay);
    helicsFederateFinalize(me_, &error_);
    std::cout << std::setprecision(17) << taken.count() << ' ' << stopped_at << ' ' << sent_.count
              << ' ' << sent_.sum << ' ' << received_.count << ' ' << received_.sum << '\n';
  }

 private:
  void expect(bool holds) const {
    if (error_.error_code != HELICS_OK) throw std::runtime_error(error_.message);
    if (!holds) throw std::runtime_error("what arrived is not what was sent");
  }

  std::size_t neighbour() const { return (place_ + 1) % size_; }

  void declare_values() {
    value_out_ = helicsFederateRegisterGlobalPublication(me_, name_of(neighbour()).c_str(),
                                                         HELICS_DATA_TYPE_INT, "", &error_);
    value_in_ = helicsFederateRegisterSubscription(me_, name_of(place_).c_str(), "", &error_);
  }

  void declare_endpoints() {
    in_ = helicsFederateRegisterGlobalTargetedEndpoint(me_, name_of(place_).c_str(), "", &error_);
    out_.resize(size_);
    for (std::size_t to = 0; to < size_; ++to) {
      if (workload_ == "phold" ? to == place_ : to != neighbour()) continue;
      if (workload_ == "stream" && place_ != 0) continue;
      const std::string name = "to" + std::to_string(to);
      out_[to] = helicsFederateRegisterTargetedEndpoint(me_, name.c_str(), "", &error_);
      helicsEndpointAddDestinationTarget(out_[to], name_of(to).c_str(), &error_);
    }
  }

  // Returns how many messages have come.
  int advance_to(double time) {
    now_ = helicsFederateRequestTime(me_, time, &error_);
    int count = 0;
    for (; in_ != nullptr && helicsEndpointHasMessage(in_) != 0; ++count) {
      HelicsMessage message = helicsEndpointGetMessage(in_);
      const char* bytes = static_cast<const char*>(helicsMessageGetBytesPointer(message));
      Word head = 0;
      Word tail = 0;
      std::memcpy(&head, bytes, sizeof head);
      std::memcpy(&tail, bytes + helicsMessageGetByteCount(message) - sizeof tail, sizeof tail);
      const double due = now_ < until_ ? now_ : helicsMessageGetTime(message);
      expect(head == tail && head == (by_events_ ? bits_at(due) : expected_));
      helicsMessageFree(message);
      expected_ = scramble(expected_);
      received_.add(head);
    }
    expect(true);
    return count;
  }

  void send(std::size_t to, Word bits, double time, std::size_t words = 1) {
    std::array<Word, 8> message{bits};
    message.at(words - 1) = bits;
    helicsEndpointSendBytesAt(out_[to], message.data(), words * sizeof bits, time, &error_);
    sent_.add(bits);
  }

  // A grant of the time that was asked for brings only what is due before it.
  void send_next(std::size_t words = 1) {
    send(neighbour(), next_, now_ + 1 - 1e-6, words);
    next_ = scramble(next_);
  }

  void lockstep() {
    while (now_ < until_) {
      helicsPublicationPublishInteger(value_out_, static_cast<std::int64_t>(next_), &error_);
      sent_.add(next_);
      advance_to(now_ + 1);
      const auto bits = static_cast<Word>(helicsInputGetInteger(value_in_, &error_));
      expect(bits == next_);
      received_.add(bits);
      next_ = scramble(bits);
    }
  }

  void ring() {
    for (int tokens = place_ == 0 ? 1 : 0; now_ <= until_; tokens = advance_to(until_ + 1)) {
      expect(tokens <= 1);
      if (tokens == 1 && now_ < until_) send(neighbour(), bits_at(now_ + 1), now_ + 1);
    }
    now_ = until_;
  }

  void stream() {
    while (now_ < until_) {
      for (int count = 0; place_ == 0 && count < kPerStep; ++count) send_next(8);
      expect(advance_to(now_ + 1) == (place_ == 0 ? 0 : kPerStep));
    }
  }

  void phold() {
    std::exponential_distribution<double> delay(1);
    std::uniform_int_distribution<std::size_t> hop(1, size_ - 1);
    for (int events = 16; now_ < until_; events = advance_to(until_)) {
      for (; events > 0; --events) {
        const double time = std::ceil((now_ + 1 + delay(random_)) * 1e6) / 1e6;
        send((place_ + hop(random_)) % size_, bits_at(time), time);
      }
    }
  }

  void sparse() {
    std::geometric_distribution<int> idle_steps(0.05);
    while (now_ < until_) {
      advance_to(std::min(now_ + 1 + idle_steps(random_), until_));
      if (now_ < until_) send_next();
    }
  }

  std::string workload_;
  double until_;
  std::size_t place_;
  std::size_t size_;
  bool by_events_;  // A message's bits then follow from its time.
  std::mt19937_64 random_;

  HelicsError error_ = helicsErrorInitialize();
  HelicsFederate me_ = nullptr;
  HelicsPublication value_out_ = nullptr;
  HelicsInput value_in_ = nullptr;
  HelicsEndpoint in_ = nullptr;
  std::vector<HelicsEndpoint> out_;  // By receiver.

  double now_ = 0;
  Word next_ = 1;
  Word expected_ = 1;
  Tally sent_;
  Tally received_;
};

}  // namespace

int main(int count, char** words) {
  try {
    Bench({words + 1, words + count}).run();
    helicsCloseLibrary();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
