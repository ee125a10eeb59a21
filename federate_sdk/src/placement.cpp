#include "federate_sdk/src/placement.hpp"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "protocols/engine/digest.hpp"

namespace tactus::detail {
namespace {

constexpr std::uint64_t kMostEntities = std::uint64_t{1} << 31;

template <class T>
std::uint64_t hash_all(const std::vector<T>& values, std::uint64_t seed) {
  return protocols::hash_bytes(
      {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)}, seed);
}

void require_distinct(const std::vector<std::string>& names, const std::string& what) {
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    if (name.empty()) throw Error(ErrorCode::usage, what + " has an empty name");
    if (!seen.insert(name).second) {
      throw Error(ErrorCode::usage, fmt::format(R"("{}" is declared twice as {})", name, what));
    }
  }
}

}  // namespace

std::vector<protocols::Placement> place_entities(const Plans& plans, std::uint32_t processes) {
  std::vector<protocols::Placement> placements;
  absl::flat_hash_map<std::uint64_t, std::uint32_t> homes;  // By group.
  std::uint64_t total = 0;
  for (const EntityPlan* plan : plans) {
    total += std::min(plan->count, kMostEntities + 1);
    if (total > kMostEntities) {
      throw Error(ErrorCode::usage, fmt::format("a model has at most {} entities", kMostEntities));
    }
    protocols::Placement& placement = placements.emplace_back();
    placement.entity_type = plan->name;
    for (std::uint64_t number = 0; number < plan->count; ++number) {
      std::uint32_t process =
          plan->place ? plan->place(number, processes) : number * processes / plan->count;
      if (process >= processes) {
        throw Error(ErrorCode::usage, fmt::format("{}[{}] is placed in process {} of {}",
                                                  plan->name, number, process, processes));
      }
      if (plan->group) {
        const std::uint64_t group = placement.groups.emplace_back(plan->group(number));
        const std::uint32_t home = homes.try_emplace(group, process).first->second;
        if (plan->place && home != process) {
          throw Error(
              ErrorCode::usage,
              fmt::format("{}[{}] is placed in process {}, but its group {} is in process {}",
                          plan->name, number, process, group, home));
        }
        process = home;
      }
      placement.processes.push_back(process);
    }
  }
  return placements;
}

void describe_entities(const Plans& plans, const std::vector<protocols::Placement>& placements,
                       protocols::Declaration& declaration) {
  if (plans.empty()) throw Error(ErrorCode::usage, "a model needs at least one type of entity");
  std::vector<std::string> names;
  std::set<std::string> inputs;
  for (const EntityPlan* plan : plans) {
    protocols::EntityType type{plan->name, plan->count, {}, declaration.attributes};
    type.creatable = plan->creatable;
    for (const auto& handler : plan->handlers) type.inputs.push_back(handler.input);
    for (const auto& gauge : plan->gauges) {
      type.attributes.push_back(gauge.attribute);
      if (gauge.read_number) type.numbers.push_back(gauge.attribute);
    }
    require_distinct(type.inputs, "an input of \"" + plan->name + "\"");
    require_distinct(type.attributes, "an output or an attribute of \"" + plan->name + "\"");
    inputs.insert(type.inputs.begin(), type.inputs.end());
    names.push_back(plan->name);
    declaration.entity_types.push_back(std::move(type));
  }
  require_distinct(names, "a type of entity");
  for (const std::string& input : inputs) declaration.inputs.push_back({input, {}});
  declaration.attributes.clear();  // The process has no id, so it has no attributes of its own.
  declaration.can_roll_back = std::ranges::all_of(plans, &EntityPlan::copyable);
  for (const auto& placement : placements) {
    declaration.placement =
        hash_all(placement.groups, hash_all(placement.processes, declaration.placement));
  }
}

}  // namespace tactus::detail
