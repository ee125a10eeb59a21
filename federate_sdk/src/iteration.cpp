#include "federate_sdk/src/iteration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "federate_sdk/src/numbers.hpp"

namespace tactus::detail {

std::optional<std::string> Iteration::begin_call(protocols::Tag tag,
                                                 const std::vector<Event>& events) {
  if (!enabled()) return std::nullopt;
  if (tag.time != instant_) {
    instant_ = tag.time;
    calls_ = 0;
    sent_.clear();
  }
  if (calls_ == limit_) return divergence(events);
  changes_.clear();
  if (!is_start_up(tag)) ++calls_;
  return std::nullopt;
}

bool Iteration::admit(const std::string& topic, std::optional<std::string_view> receiver,
                      ValueView value) {
  if (!enabled()) return true;
  Sent& sent = sent_[topic];
  if (number() > 0) {
    const auto from = [&](const Value& last) { return difference(last, value).value_or(HUGE_VAL); };
    const auto own = receiver ? sent.to_one.find(*receiver) : sent.to_one.end();
    double change = HUGE_VAL;
    if (own != sent.to_one.end()) {
      change = from(own->second);
    } else if (sent.to_all) {
      change = from(*sent.to_all);
    }
    if (!receiver) {
      for (const auto& [name, last] : sent.to_one) change = std::max(change, from(last));
    }
    if (change <= tolerance_) return false;
    changes_[topic] = std::max(changes_[topic], change);
  }
  if (receiver) {
    sent.to_one.insert_or_assign(std::string(*receiver), Value(value));
  } else {
    sent = {Value(value), {}};
  }
  return true;
}

std::string Iteration::divergence(const std::vector<Event>& events) const {
  std::string causes;
  const auto add = [&](const std::string& cause) {
    causes += (causes.empty() ? "" : ", ") + cause;
  };
  for (const auto& [topic, change] : changes_) {
    add(fmt::format(R"("{}" still changes{})", topic,
                    std::isinf(change) ? "" : fmt::format(" by {:g}", change)));
  }
  if (changes_.empty()) {
    std::set<std::string_view> inputs;
    for (const Event& event : events) inputs.insert(event.input);
    for (const auto input : inputs) add(fmt::format(R"(its input "{}" still changes)", input));
    if (inputs.empty()) add("it still asks for another");
  }
  return fmt::format(
      "it has not converged to a tolerance of {:g} within its limit of {} calls in one instant: {}",
      tolerance_, limit_, causes);
}

std::size_t Iteration::bytes() const {
  std::size_t bytes = 0;
  for (const auto& [topic, sent] : sent_) {
    if (sent.to_all) bytes += sent.to_all->data().size();
    for (const auto& [name, last] : sent.to_one) bytes += name.size() + last.data().size();
  }
  return bytes;
}

}  // namespace tactus::detail
