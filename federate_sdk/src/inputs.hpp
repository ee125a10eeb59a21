// A program's inputs: it takes a call's events, converts their units and reduces their values.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "federate_sdk/checkpoint/stored_state.hpp"
#include "federate_sdk/src/numbers.hpp"
#include "federate_sdk/src/session.hpp"
#include "tactus/federate.hpp"

namespace tactus::detail {

class Inputs {
 public:
  // What one input remembers from call to call.
  struct Memory {
    std::optional<Value> latest;
    std::map<protocols::Id, Numbers> by_sender;  // Only if it reduces.
  };
  using State = std::vector<Memory>;

  explicit Inputs(Session& session) : session_(session) {}

  bool declared(std::string_view name) const;
  std::uint32_t declare(std::string_view name, std::string_view unit);
  void describe(protocols::Declaration& declaration) const;
  // Once the engine exists.
  void connect();

  // Takes the events of the call that has begun. A value that its input cannot use fails the call.
  void load();
  // Takes one that another process has loaded.
  void adopt(const Event& event);
  void clear();

  const std::vector<Event>& events() const { return events_; }
  const std::string& name(std::uint32_t input) const { return inputs_[input].port.name; }
  const std::optional<Value>& latest(std::uint32_t input) const { return state_[input].latest; }
  bool updated(std::uint32_t input) const { return inputs_[input].last_event != kNoEvent; }

  const State& state() const { return state_; }
  std::size_t state_bytes() const;
  void restore(State state) { state_ = std::move(state); }
  // The same for a checkpoint, which goes by names.
  std::vector<StoredInput> stored() const;
  void take_stored(std::vector<StoredInput> stored);

 private:
  static constexpr std::size_t kNoEvent = ~std::size_t{0};

  struct Input {
    protocols::Port port;
    protocols::Reduction reduction = protocols::Reduction::none;
    std::vector<protocols::Conversion> conversions;
    std::size_t last_event = kNoEvent;  // In `events_`.
  };

  std::size_t find(std::string_view name) const;
  void take(const protocols::Event& arrival);
  void reduce(std::uint32_t input);
  void refuse(std::uint32_t input, const std::string& cause);

  Session& session_;
  std::vector<Input> inputs_;
  std::vector<std::uint32_t> by_engine_number_;
  State state_;
  std::vector<Event> events_;
  std::vector<std::size_t> superseded_;  // Events of reduced inputs that are not their last.
  std::deque<Value> computed_;           // What the views of converted and reduced events show.
};

}  // namespace tactus::detail
