// The benchmarks' federate. Its parameter `workload` picks what it does; docs/performance.md
// describes each. The one whose `place` is 0 keeps the wall clock, and ends the run through the
// attribute `seconds`.
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

#include "checking.hpp"
#include "tactus/tactus.hpp"

namespace {

using namespace std::chrono_literals;

struct Token {
  std::uint64_t bits;
};

class Bench {
 public:
  void run() {
    const auto workload = federate_.param<std::string>("workload");
    if (workload == "lockstep") return lockstep();
    if (workload == "ring") return ring();
    if (workload == "stream") return stream();
    if (workload == "phold") return phold();
    if (workload == "sparse") return sparse();
    if (workload == "flood") return flood();
    federate_.reject_param("workload", "is not known");
  }

 private:
  using Clock = std::chrono::steady_clock;

  // Passes on whether an advance has returned at a call.
  bool timed(bool running) {
    if (!running || place_ != 0 || finished_) return running;
    if (began_ == Clock::time_point{}) began_ = Clock::now();
    const double elapsed = std::chrono::duration<double>(Clock::now() - began_).count();
    finished_ = elapsed >= duration_;
    if (finished_) seconds_.set(elapsed);
    return true;
  }

  void expect(bool holds) {
    if (!holds) federate_.fail("what arrived is not what was sent");
  }

  void lockstep() {
    std::uint64_t expected = 1;
    out_.publish({expected});
    while (timed(federate_.advance_by(1s))) {
      expect(federate_.events().size() == 1 && in_.value().bits == expected);
      out_.publish({scramble(in_.value().bits)});
      expected = scramble(expected);
    }
  }

  void ring() {
    if (place_ == 0) out_.publish({1});
    while (timed(federate_.advance_to_next_event())) {
      expect(federate_.events().size() == 1 &&
             static_cast<double>(in_.value().bits) == federate_.now());
      out_.publish({in_.value().bits + 1});
    }
  }

  void stream() {
    using Message = std::array<std::uint64_t, 8>;
    constexpr std::size_t kPerStep = 1000;
    const auto out = federate_.output<Message>("out");
    std::uint64_t bits = 1;
    for (bool first = true; first || timed(federate_.advance_by(1s)); first = false) {
      if (place_ == 0) {
        for (std::size_t sent = 0; sent < kPerStep; ++sent, bits = scramble(bits)) {
          out.publish({bits, 0, 0, 0, 0, 0, 0, ~bits});
        }
      } else if (!first) {
        expect(federate_.events().size() == kPerStep);
        for (const tactus::Event& event : federate_.events()) {
          const auto message = event.value.as<Message>();
          expect(message.front() == bits && message.back() == ~bits);
          bits = scramble(bits);
        }
      }
    }
  }

  void phold() {
    std::vector<std::string> others;
    for (std::uint32_t index = 0; index < size_; ++index) {
      if (index != place_) others.push_back("f" + std::to_string(index));
    }
    tactus::Random& random = federate_.random();
    const auto pass_on = [&] {
      const std::int64_t delay = federate_.to_ticks(1 + random.exponential(1));
      out_.publish_to(others[random.below(others.size())],
                      {scramble(federate_.tag().ticks + delay)}, tactus::Time::from_ticks(delay));
    };
    for (int event = 0; event < 16; ++event) pass_on();
    while (timed(federate_.advance_to_next_event())) {
      for (const tactus::Event& event : federate_.events()) {
        expect(event.value.as<Token>().bits == scramble(event.tag.ticks));
        pass_on();
      }
    }
  }

  void sparse() {
    const double mean = -1 / std::log(1 - 0.05);
    std::uint64_t sent = 1;
    std::uint64_t expected = 1;
    while (timed(federate_.advance_by(1 + std::floor(federate_.random().exponential(mean))))) {
      for (const tactus::Event& event : federate_.events()) {
        expect(event.value.as<Token>().bits == expected);
        expected = scramble(expected);
      }
      out_.publish({sent});
      sent = scramble(sent);
    }
  }

  // Neither end has a state, so both can roll back.
  void flood() {
    using Block = std::array<std::uint64_t, 512>;
    federate_.enable_rollback([] { return std::string(); }, [](const std::string&) {});
    const auto out = federate_.output<Block>("out");
    while (place_ == 0 && timed(federate_.advance_by(1s))) {
      out.publish({scramble(federate_.tag().ticks + federate_.to_ticks(1))});
    }
    while (place_ != 0 && federate_.advance_to_next_event()) {
      expect(federate_.events().size() == 1 &&
             federate_.events()[0].value.as<Block>()[0] == scramble(federate_.tag().ticks));
      for (const auto done = Clock::now() + 50us; Clock::now() < done;) continue;
    }
  }

  tactus::Federate federate_ = tactus::Federate::join();
  tactus::Input<Token> in_ = federate_.input<Token>("in");
  tactus::Output<Token> out_ = federate_.output<Token>("out");
  tactus::Attribute<double> seconds_ = federate_.attribute<double>("seconds");
  double duration_ = federate_.param<double>("seconds");
  std::uint32_t place_ = federate_.param<std::uint32_t>("place");
  std::uint32_t size_ = federate_.param<std::uint32_t>("size");
  Clock::time_point began_;
  bool finished_ = false;
};

}  // namespace

int main() {
  try {
    Bench().run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
