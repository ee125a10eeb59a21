// What a checkpoint holds of one program or entity, and its bytes. state.capnp explains the fields.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "federate_sdk/src/numbers.hpp"
#include "protocols/messages/id.hpp"
#include "protocols/time/tag.hpp"
#include "tactus/random.hpp"

namespace tactus::detail {

struct StoredInput {
  std::string name;
  Value latest;
  std::map<protocols::Id, Numbers> by_sender;
};

struct StoredState {
  bool born = true;
  std::string model;
  Random random{0};
  std::vector<std::string> topics;
  std::vector<std::string> attributes;
  protocols::Tag pending = protocols::kNever;
  std::vector<StoredInput> inputs;
  std::string layout;
  std::vector<double> members;

  // Both throw std::runtime_error.
  std::string bytes() const;
  static StoredState from(std::string_view bytes);
};

}  // namespace tactus::detail
