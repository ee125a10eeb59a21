// The part of an execution that keeps regions. Each knows those that it overlaps, so that a message
// needs no search, and a move touches only the objects whose scope it changes.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {
namespace {

bool subscribes_with(const Member& member, Handle region) {
  const auto has_it = [&](const auto& each) { return each.second.regions.contains(region); };
  return std::ranges::any_of(member.subscribed_interactions, has_it) ||
         std::ranges::any_of(member.subscribed, [&](const auto& each) {
           return std::ranges::any_of(each.second, has_it);
         });
}

Range& range_of(Region& region, Handle dimension) {
  const auto found = region.draft.find(dimension);
  if (found != region.draft.end()) return found->second;
  throw Violation("RegionDoesNotContainSpecifiedDimension",
                  fmt::format("the region has no dimension with the handle {}", dimension));
}

}  // namespace

void Execution::manage_regions(Member& member, const Act& call, Act& answer) {
  switch (call.verb) {
    case Verb::create_region: {
      for (const Handle each : call.handles) dimension(fom_, each);
      Region& region = world_.regions[answer.subject = ++world_.last_region];
      region.owner = member.handle;
      for (const Handle each : call.handles) region.draft[each] = {};
      return;
    }
    case Verb::commit_regions: {
      for (const Handle handle : call.handles) {
        for (const auto& [each, range] : region_of(&member, handle).draft) {
          if (range.upper != 0) continue;
          throw Violation("InvalidRegion", fmt::format(R"(the region has no range for "{}" yet)",
                                                       dimension(fom_, each).name));
        }
      }
      Handles objects;
      for (const Handle handle : call.handles) commit(handle, objects);
      for (const Handle object : objects) review(world_.objects.at(object));
      return;
    }
    case Verb::delete_region:
      if (!region_of(&member, call.subject).objects.empty() ||
          subscribes_with(member, call.subject))
        throw Violation("RegionInUseForUpdateOrSubscription", "the region is still in use");
      return erase_region(call.subject);
    case Verb::get_dimensions:
      for (const auto& [each, range] : region_of(nullptr, call.subject).draft)
        answer.handles.push_back(each);
      return;
    case Verb::get_range: {
      Region& region = region_of(nullptr, call.subject);
      Range range = range_of(region, call.other);
      if (region.owner != member.handle && region.committed)
        range = region.committed->at(call.other);
      if (range.upper == 0) range.upper = dimension(fom_, call.other).upper_bound;
      answer.handles = {range.lower, range.upper};
      return;
    }
    case Verb::set_range: {
      Range& range = range_of(region_of(&member, call.subject), call.other);
      const Dimension& axis = dimension(fom_, call.other);
      const auto& bounds = call.handles;
      if (bounds.size() != 2 || bounds[0] >= bounds[1] || bounds[1] > axis.upper_bound) {
        throw Violation("InvalidRangeBound",
                        fmt::format(R"(a range of "{}" needs lower < upper <= {})", axis.name,
                                    axis.upper_bound));
      }
      range = {bounds[0], bounds[1]};
      return;
    }
    default:
      Object& object = known_object(member, call);
      require_pairs(member, object.knowers.at(member.handle).type, call);
      return associate(member, object, call);
  }
}

// With no owner given, anybody's.
Region& Execution::region_of(const Member* owner, Handle region) {
  const auto found = world_.regions.find(region);
  if (found == world_.regions.end())
    throw Violation("InvalidRegion", fmt::format("no region has the handle {}", region));
  if (owner != nullptr && found->second.owner != owner->handle)
    throw Violation("RegionNotCreatedByThisFederate", "the region is another federate's");
  return found->second;
}

void Execution::require_region(const Member& member, Verb verb, Handle region,
                               const std::vector<Handle>& dimensions) {
  const Region& used = region_of(&member, region);
  // Ending a use that could not have begun does no harm.
  if (verb == Verb::unassociate || verb == Verb::unsubscribe ||
      verb == Verb::unsubscribe_interaction)
    return;
  for (const auto& [each, range] : used.draft) {
    if (std::ranges::binary_search(dimensions, each)) continue;
    throw Violation("InvalidRegionContext",
                    fmt::format(R"(the region has the dimension "{}", which the FOM does not give )"
                                "this attribute or interaction",
                                dimension(fom_, each).name));
  }
  if (!used.committed)
    throw Violation("InvalidRegion", "the region's ranges have never been committed");
}

void Execution::require_pairs(const Member& member, Handle type, const Act& call) {
  for (const auto& [attribute, region] : pairs_of(call)) {
    require_attribute(fom_, type, attribute);
    require_region(member, call.verb, region, fom_.objects.field(attribute).dimensions);
  }
}

// Adds the objects whose scope that may change.
void Execution::commit(Handle handle, Handles& objects) {
  Region& region = world_.regions.at(handle);
  if (region.committed) index_.erase(handle, *region.committed);
  region.committed = region.draft;
  const Handles before =
      std::exchange(region.overlaps, index_.overlapping(*region.committed, fom_.default_ranges));
  index_.insert(handle, *region.committed);

  std::vector<Handle> changed;
  std::ranges::set_symmetric_difference(before, region.overlaps, std::back_inserter(changed));
  if (!changed.empty()) objects.insert(region.objects.begin(), region.objects.end());
  for (const Handle each : changed) {
    Region& other = world_.regions.at(each);
    if (other.overlaps.erase(handle) == 0) other.overlaps.insert(handle);
    objects.insert(other.objects.begin(), other.objects.end());
  }
}

// It passes over attributes that the member does not own.
void Execution::associate(const Member& member, Object& object, const Act& call) {
  for (const auto& [attribute, region] : pairs_of(call)) {
    if (object.owner_of(attribute) != member.handle) continue;
    Holding& holding = object.holdings.at(attribute);
    if (call.verb == Verb::unassociate) {
      dissociate(object, holding, {region});
    } else {
      holding.regions.insert(region);
      world_.regions.at(region).objects.insert(object.handle);
    }
  }
  review(object);
}

void Execution::dissociate(Object& object, Holding& holding, const Handles& regions) {
  for (const Handle region : regions) {
    holding.regions.erase(region);
    const auto uses = [&](const auto& each) { return each.second.regions.contains(region); };
    if (std::ranges::none_of(object.holdings, uses))
      world_.regions.at(region).objects.erase(object.handle);
  }
}

void Execution::erase_region(Handle handle) {
  const Region& region = world_.regions.at(handle);
  if (region.committed) index_.erase(handle, *region.committed);
  for (const Handle other : region.overlaps) world_.regions.at(other).overlaps.erase(handle);
  world_.regions.erase(handle);
}

}  // namespace tactus::protocols::hla
