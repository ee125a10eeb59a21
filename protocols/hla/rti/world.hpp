// The state of one federation execution at the RTI. What `fields()` lists is what a save holds.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "protocols/hla/clock.hpp"
#include "protocols/hla/lookup.hpp"
#include "protocols/hla/rti/management_ledger.hpp"

namespace tactus::protocols::hla {

// One ambassador's line to the RTI.
enum class Connection : std::uint32_t {};

// A subscription to one attribute of a class, or to a class of interactions.
struct Interest {
  // Whether it is active, by region. Region 0 is the default one, which overlaps all.
  std::map<Handle, bool> regions;
  std::string rate;  // Empty for no limit.

  bool is_active() const {
    return std::ranges::any_of(regions, [](const auto& each) { return each.second; });
  }
  auto fields() { return std::tie(regions, rate); }
};

// A federate's wish to own an attribute.
struct Claim {
  Handle federate = 0;
  bool if_available = false;
  std::string tag;

  auto fields() { return std::tie(federate, if_available, tag); }
};

// One attribute of one object.
struct Holding {
  enum class Offer : std::uint8_t { none, open, to_confirm };

  Handle owner = 0;
  Carriage carriage;
  Handles regions;  // For updates. None stands for the default region.
  Offer offer = Offer::none;
  std::string offer_tag;
  Handles offered_to;
  std::vector<Claim> claims;          // In their order of coming.
  std::optional<std::string> advice;  // The rate at which the owner has been told to update it.

  auto fields() {
    return std::tie(owner, carriage, regions, offer, offer_tag, offered_to, claims, advice);
  }
};

struct Knower {
  Handle type = 0;   // The class that it knows the object as.
  Handles in_scope;  // As it has been told.
  std::map<Handle, Seconds> reflected_at;
  bool has_updated = false;
  bool has_reflected = false;

  auto fields() { return std::tie(type, in_scope, has_updated, has_reflected); }
};

struct Object {
  Handle handle = 0;
  Handle type = 0;
  Handle producer = 0;
  std::string name;
  std::map<Handle, Holding> holdings;  // Those that have ever been owned or claimed.
  std::map<Handle, Knower> knowers;    // By federate.

  Handle owner_of(Handle attribute) const {
    const auto found = holdings.find(attribute);
    return found == holdings.end() ? 0 : found->second.owner;
  }
  auto fields() { return std::tie(handle, type, producer, name, holdings, knowers); }
};

struct Region {
  Handle owner = 0;
  Extent draft;                     // A range that has not been set is empty.
  std::optional<Extent> committed;  // None while it is only a template.
  Handles overlaps;                 // Other regions.
  Handles objects;                  // Those that are updated in it.

  auto fields() { return std::tie(owner, draft, committed, overlaps, objects); }
};

// A message in timestamp order, among those of its sender: its time and its serial.
using Stamp = std::pair<Ticks, std::uint64_t>;

struct Member {
  Handle handle = 0;
  std::string name;
  std::string type;
  std::uint32_t switches = 0;
  Resignation resignation = Resignation::cancel_delete_divest;

  std::map<Handle, Handles> published;                      // By class.
  std::map<Handle, std::map<Handle, Interest>> subscribed;  // By class and attribute.
  std::map<Handle, Carriage> published_interactions;
  std::map<Handle, Interest> subscribed_interactions;
  Handles relevant_classes;  // As it has been told, as is the next.
  Handles relevant_interactions;

  Clock clock;
  std::map<Ticks, std::vector<Act>> queue;  // In timestamp order.
  std::vector<Act> held;                    // In receive order, until it advances.
  // Of its messages that it may yet retract: who has had them, and what they have deleted.
  std::map<Stamp, Handles> exposed;
  std::map<Stamp, Object> deleted;

  std::vector<Act> parked;  // Callbacks that wait for the end of a save.
  std::string mirror;       // As it was at a save.
  Ledger ledger;

  auto fields() {
    return std::tie(handle, name, type, switches, resignation, published, subscribed,
                    published_interactions, subscribed_interactions, relevant_classes,
                    relevant_interactions, clock, queue, held, exposed, deleted, parked, mirror,
                    ledger);
  }

  Connection connection{};
  std::uint64_t kept = 0;  // The weight of `queue` and `held`.
  SaveStatus saving = SaveStatus::none;
  RestoreStatus restoring = RestoreStatus::none;
  bool hurried = false;
  bool leased = false;
  bool recalled = false;
  bool changed_late = false;  // What it gets or sends has changed at no fixed logical time.

  bool has(Switch which) const { return (switches & bit(which)) != 0; }
  bool paused() const { return saving != SaveStatus::none || restoring != RestoreStatus::none; }
  Ticks first_queued() const { return queue.empty() ? kEndOfTime : queue.begin()->first; }
};

struct SyncPoint {
  std::string tag;
  bool for_all = false;  // Even those that join later.
  Handles federates;
  Handles awaited;
  Handles failed;

  auto fields() { return std::tie(tag, for_all, federates, awaited, failed); }
};

struct World {
  std::map<Handle, Member> members;
  std::vector<std::string> federate_names;          // By handle less 1, of all that ever joined.
  std::map<std::string, std::uint64_t> registered;  // The highest number, by federate's name.
  std::unordered_map<Handle, Object> objects;
  std::map<Handle, Handles> instances;  // By registered class.
  std::unordered_map<std::string, Handle> object_names;
  std::unordered_map<std::string, Handle> reservations;  // Each name's federate.
  std::unordered_map<Handle, Region> regions;
  Handle last_region = 0;
  std::map<std::string, SyncPoint> sync_points;
  bool auto_provide = false;
  std::map<Handle, Dossier> dossiers;  // By federate.

  Member* find_member(Handle federate) {
    const auto found = members.find(federate);
    return found == members.end() ? nullptr : &found->second;
  }
  auto fields() {
    return std::tie(members, federate_names, registered, objects, instances, object_names,
                    reservations, regions, last_region, sync_points, auto_provide, dossiers);
  }
};

}  // namespace tactus::protocols::hla
