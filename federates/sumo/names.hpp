// The names by which a federation reads and drives SUMO: TOTAL, or KIND.ID.QUANTITY.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tactus/value.hpp"

namespace tactus::sumo {

// A quantity that every object of some kind has.
struct Quantity {
  const char* kind;                   // Empty for a total.
  std::vector<std::string> (*ids)();  // Null for totals, and for vehicles, which come and go.
  const char* name;
  const char* unit;
  Value (*read)(const std::string& id) = nullptr;
  void (*write)(const std::string& id, const Value& value) = nullptr;  // Throws what it refuses.
  bool adds_up = false;  // `read` gives the count of one step, and the sum so far is wanted.
};

const std::vector<Quantity>& readings();
const std::vector<Quantity>& controls();

// One quantity of one object.
struct Address {
  const Quantity* quantity = nullptr;
  std::string id;

  bool is_vehicle() const;
  // False for a vehicle that is not on the road.
  bool is_present() const;
};

std::optional<Address> find(const std::vector<Quantity>& table, const std::string& name);

// What a name that is not found could have been meant for.
std::vector<std::string> alternatives(const std::vector<Quantity>& table, const std::string& name);

}  // namespace tactus::sumo
