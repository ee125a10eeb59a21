// A process's topics and attributes, with their names looked up once.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "federate_sdk/src/session.hpp"

namespace tactus::detail {

// Throws Error for an empty name, or a unit that differs from the one given before.
void declare_unit(protocols::Port& port, std::string_view unit);

// Sets a watched attribute of the running actor, or fails its call if the value cannot be one.
void set_attribute(protocols::Engine& engine, std::uint32_t slot, std::string_view name,
                   ValueView value);

class Outputs {
 public:
  explicit Outputs(Session& session) : session_(session) {}

  // The number of a topic, or of a name that is only an attribute.
  std::uint32_t declare(std::string_view name, std::string_view unit, bool topic);
  bool declared(std::string_view name, bool topic) const;
  const std::string& name(std::uint32_t number) const { return outputs_[number].port.name; }
  void describe(protocols::Declaration& declaration) const;

  // During a call. A mistake fails the call.
  void publish(std::uint32_t number, std::optional<std::string_view> receiver, ValueView value,
               const std::optional<Time>& delay, std::int32_t priority);
  // What a publication does besides sending: a value that can be an attribute sets one.
  void mirror(std::uint32_t number, ValueView value);
  void set(std::uint32_t number, ValueView value);
  // A subscriber to any topic, for an appointment. Null if there is none of that name.
  const protocols::Target* appointee(const std::string& receiver);

 private:
  struct Output {
    protocols::Port port;
    bool topic = false;
    bool was_published = false;
    bool was_set = false;
    bool recorded = false;                                        // As a topic.
    const std::vector<protocols::Target>* subscribers = nullptr;  // Null until first used.
    std::vector<protocols::Watch> watches;
    absl::flat_hash_map<std::string, std::vector<protocols::Target>> receivers;
  };

  Output& in_use(std::uint32_t number);
  std::optional<std::uint32_t> slot_for_actor(const Output& output) const;
  const std::vector<protocols::Target>& targets(Output& output, std::string_view receiver);
  void report(const Output& output, ValueView value);
  void record(std::uint32_t slot, ValueView value);
  void note_set(Output& output);

  Session& session_;
  std::vector<Output> outputs_;
  absl::flat_hash_map<std::string, std::uint32_t> numbers_;
  absl::flat_hash_map<std::string, protocols::Target> appointees_;
};

}  // namespace tactus::detail
