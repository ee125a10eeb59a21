#include "names.hpp"

#include <libsumo/libsumo.h>

#include <algorithm>

namespace tactus::sumo {
namespace {

struct Parts {
  std::string kind, id, quantity;
};

// An id may have dots of its own.
Parts parts_of(const std::string& name) {
  const std::size_t first = name.find('.');
  const std::size_t last = name.rfind('.');
  if (first == last) return {"", "", name};
  return {name.substr(0, first), name.substr(first + 1, last - first - 1), name.substr(last + 1)};
}

}  // namespace

bool Address::is_vehicle() const { return std::string_view(quantity->kind) == "vehicle"; }

bool Address::is_present() const {
  try {
    return !is_vehicle() || !libsumo::Vehicle::getRoadID(id).empty();
  } catch (const libsumo::TraCIException&) {
    return false;
  }
}

std::optional<Address> find(const std::vector<Quantity>& table, const std::string& name) {
  const Parts parts = parts_of(name);
  for (const Quantity& quantity : table) {
    if (parts.kind != quantity.kind || parts.quantity != quantity.name) continue;
    if (quantity.ids != nullptr) {
      const std::vector<std::string> ids = quantity.ids();
      if (std::find(ids.begin(), ids.end(), parts.id) == ids.end()) continue;
    }
    return Address{&quantity, parts.id};
  }
  return std::nullopt;
}

std::vector<std::string> alternatives(const std::vector<Quantity>& table, const std::string& name) {
  const Parts parts = parts_of(name);
  // Any id fits a vehicle, so a vehicle would be the nearest to every name with a wrong id.
  const bool other_kind = std::any_of(table.begin(), table.end(), [&](const Quantity& each) {
    return each.ids != nullptr && parts.kind == each.kind;
  });
  std::vector<std::string> names;
  for (const Quantity& quantity : table) {
    const std::string kind = quantity.kind;
    if (kind.empty()) {
      names.emplace_back(quantity.name);
    } else if (quantity.ids != nullptr || !(other_kind || parts.id.empty())) {
      for (const std::string& id : quantity.ids ? quantity.ids() : std::vector{parts.id}) {
        names.emplace_back(kind).append(".").append(id).append(".").append(quantity.name);
      }
    }
  }
  return names;
}

}  // namespace tactus::sumo
