// The part of an execution that lets federates join, meet and resign.
#include <fmt/core.h>

#include <algorithm>

#include "protocols/hla/rti/execution.hpp"

namespace tactus::protocols::hla {
namespace {

std::vector<Handle> owned_by(Handle federate, const Object& object) {
  std::vector<Handle> attributes;
  for (const auto& [attribute, holding] : object.holdings) {
    if (holding.owner == federate) attributes.push_back(attribute);
  }
  return attributes;
}

std::vector<Handle> claimed_by(Handle federate, const Object& object) {
  std::vector<Handle> attributes;
  for (const auto& [attribute, holding] : object.holdings) {
    if (std::ranges::count(holding.claims, federate, &Claim::federate) > 0)
      attributes.push_back(attribute);
  }
  return attributes;
}

struct Duties {
  explicit Duties(Resignation action)
      : cancels(action == Resignation::cancel_acquisitions ||
                action == Resignation::cancel_delete_divest),
        deletes(action == Resignation::delete_objects ||
                action == Resignation::delete_then_divest ||
                action == Resignation::cancel_delete_divest),
        divests(action == Resignation::divest || action == Resignation::delete_then_divest ||
                action == Resignation::cancel_delete_divest) {}

  bool cancels;
  bool deletes;
  bool divests;
};

void require_free_to_go(const World& world, Handle federate, Duties duties) {
  for (const auto& [handle, object] : world.objects) {
    if (duties.deletes && object.owner_of(kPrivilege) == federate) continue;
    if (!duties.cancels && !claimed_by(federate, object).empty()) {
      throw Violation("OwnershipAcquisitionPending",
                      fmt::format(R"(this federate is acquiring attributes of "{}", and the )"
                                  "resign action does not cancel that",
                                  object.name));
    }
    if (!duties.divests && !owned_by(federate, object).empty()) {
      throw Violation("FederateOwnsAttributes",
                      fmt::format(R"(this federate owns attributes of "{}", and the resign )"
                                  "action neither deletes nor divests them",
                                  object.name));
    }
  }
}

}  // namespace

Act Execution::join(Connection connection, const Act& call) {
  require_no_pause();
  const Handle handle = world_.federate_names.size() + 1;
  std::string name = call.values.empty() ? "" : std::string((*call.values.begin()).bytes);
  if (name.empty()) name = fmt::format("HLAfederate{}", handle);
  for (const auto& [each, other] : world_.members) {
    if (other.name != name) continue;
    throw Violation("FederateNameAlreadyInUse",
                    fmt::format(R"("{}" has a federate "{}" already)", name_, name));
  }
  add_modules(modules_of(call.values, 1));

  world_.federate_names.push_back(name);
  Member& member = world_.members[handle];
  member.handle = handle;
  member.name = name;
  member.type = call.tag;
  member.switches = fom_.switches;
  member.resignation = fom_.resignation;
  member.clock.type = time_type_;
  member.connection = connection;
  member.changed_late = under_way_;
  connections_[connection] = &member;

  send(member, {.verb = Verb::joined,
                .flags = time_type_.is_float ? kYes : std::uint16_t{0},
                .federate = handle,
                .number = world_.registered[name],
                .text = name});
  Act modules{.verb = Verb::modules};
  for (const auto& module : fom_.modules) add_module(modules.values, *module);
  send(member, std::move(modules));
  for (auto& [label, point] : world_.sync_points) {
    if (!point.for_all) continue;
    point.federates.insert(handle);
    point.awaited.insert(handle);
    send(member, {.verb = Verb::sync_point_announced, .text = label, .tag = point.tag});
  }
  around_.witness.remark(fmt::format(R"("{}" has joined "{}".)", name, name_));
  management_.admit(member, call);
  return {.verb = Verb::answer, .federate = handle};
}

// It cannot be refused, so it gives up whatever its own action leaves.
void Execution::lose(Member& member, const std::string& cause) {
  around_.witness.remark(fmt::format(R"("{}" of "{}" is lost: {}.)", member.name, name_, cause));
  management_.report_loss(member, cause);
  for (const Handle handle : instances_of(1)) {
    Object& object = world_.objects.at(handle);
    withdraw_claims(object, member.handle, claimed_by(member.handle, object));
  }
  resign(member, Duties(member.resignation).deletes ? Resignation::cancel_delete_divest
                                                    : Resignation::divest);
  management_.catch_up();
}

void Execution::resign(Member& member, Resignation action) {
  const Duties duties(action);
  const Handle federate = member.handle;
  require_free_to_go(world_, federate, duties);
  if (!member.clock.constrained() && member.clock.time == Ticks{0})
    around_.witness.unrepeatable(member, "is not time constrained");

  member.published.clear();
  member.subscribed.clear();
  std::optional<Ticks> removed_at;
  if (orders_resignations_ && member.clock.regulating()) {
    removed_at = least_at(member.clock.send_bound());
  }
  for (const Handle handle : instances_of(1)) {
    Object& object = world_.objects.at(handle);
    withdraw_claims(object, federate, claimed_by(federate, object));
    if (duties.deletes && object.owner_of(kPrivilege) == federate) {
      remove_object(handle, {.verb = Verb::remove, .subject = handle, .federate = federate},
                    removed_at);
      continue;
    }
    object.knowers.erase(federate);
    const std::vector<Handle> owned = owned_by(federate, object);
    if (object.producer != kRti || !owned.empty()) give_up(member, object, owned);
  }
  std::vector<Handle> regions;
  for (const auto& [handle, region] : world_.regions) {
    if (region.owner == federate) regions.push_back(handle);
  }
  for (const Handle region : regions) erase_region(region);
  std::erase_if(world_.reservations, [&](const auto& each) { return each.second == federate; });
  for (auto& [label, point] : world_.sync_points) {
    point.federates.erase(federate);
    point.awaited.erase(federate);
  }

  around_.witness.remark(fmt::format(R"("{}" has left "{}".)", member.name, name_));
  echo(member, {.verb = Verb::resign});
  connections_.erase(member.connection);
  world_.members.erase(federate);
  advise_publishers();
  finish_sync_points();
  if (save_ && save_->begun) save_->failure = Failure::resigned;
  if (restore_) restore_->failure = Failure::resigned;
  try_finish_save();
  try_finish_restore();
}

void Execution::register_sync_point(Member& member, const Act& call) {
  bool all_joined = true;
  for (const Handle federate : call.handles) {
    if (federate - 1 >= world_.federate_names.size())
      throw Violation("InvalidFederateHandle", "no federate has ever had one of these handles");
    all_joined = all_joined && world_.members.contains(federate);
  }
  if (const bool in_use = world_.sync_points.contains(call.text); in_use || !all_joined) {
    return send(member,
                {.verb = Verb::sync_point_refused, .number = in_use ? 0U : 1U, .text = call.text});
  }
  SyncPoint& point = world_.sync_points[call.text];
  point.tag = call.tag;
  point.for_all = call.handles.empty();
  send(member, {.verb = Verb::sync_point_registered, .text = call.text});
  for (auto& [handle, other] : world_.members) {
    if (!point.for_all && std::ranges::count(call.handles, handle) == 0) continue;
    point.federates.insert(handle);
    send(other, {.verb = Verb::sync_point_announced, .text = call.text, .tag = call.tag});
  }
  point.awaited = point.federates;
}

void Execution::achieve_sync_point(Member& member, const Act& call) {
  const auto point = world_.sync_points.find(call.text);
  if (point == world_.sync_points.end() || point->second.awaited.erase(member.handle) == 0) {
    throw Violation("SynchronizationPointLabelNotAnnounced",
                    fmt::format(R"(no point "{}" waits for this federate)", call.text));
  }
  if (!call.has(kYes)) point->second.failed.insert(member.handle);
  finish_sync_points();
}

void Execution::finish_sync_points() {
  std::erase_if(world_.sync_points, [this](const auto& each) {
    const auto& [label, point] = each;
    if (!point.awaited.empty()) return false;
    for (const Handle federate : point.federates) {
      send(world_.members.at(federate), {.verb = Verb::synchronized,
                                         .text = label,
                                         .handles = {point.failed.begin(), point.failed.end()}});
    }
    return true;
  });
}

}  // namespace tactus::protocols::hla
