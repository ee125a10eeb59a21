// Counts a program's calls in one instant, and holds back the publications that have converged.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "tactus/federate.hpp"

namespace tactus::detail {

// The rounds end when nobody sends, so they need no vote and are as repeatable as any event. All
// of this rolls back by being copied.
class Iteration {
 public:
  explicit Iteration(const protocols::Welcome& welcome)
      : limit_(welcome.iteration_limit), tolerance_(welcome.iteration_tolerance) {}

  bool enabled() const { return limit_ > 0; }
  // Of the current call, from 0.
  std::uint32_t number() const { return calls_ == 0 ? 0 : calls_ - 1; }

  // Notes a call or start-up. Returns the cause of an error if it passes the limit.
  std::optional<std::string> begin_call(protocols::Tag tag, const std::vector<Event>& events);
  // Whether a publication is to be sent. If so, later ones are compared with it.
  bool admit(const std::string& topic, std::optional<std::string_view> receiver, ValueView value);

  std::size_t bytes() const;

 private:
  // The last values sent on one topic in this instant.
  struct Sent {
    std::optional<Value> to_all;
    std::map<std::string, Value, std::less<>> to_one;  // Since `to_all`.
  };

  std::string divergence(const std::vector<Event>& events) const;

  std::uint32_t limit_;
  double tolerance_;
  protocols::Ticks instant_ = protocols::kBeforeTime;
  std::uint32_t calls_ = 0;
  std::map<std::string, Sent> sent_;
  std::map<std::string, double> changes_;  // By topic, in this call. Infinite if not by an amount.
};

}  // namespace tactus::detail
