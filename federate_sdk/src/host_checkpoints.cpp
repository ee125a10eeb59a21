// The part of a host that writes its entities for another process, and reads them there.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "federate_sdk/src/host.hpp"
#include "federate_sdk/src/untyped.hpp"

namespace tactus::detail {
namespace {

// C++ does not tell a struct's members, but the model names those that are attributes. So their
// values show if members have changed places, or if one is left out.
std::vector<double> members_of(const EntityPlan& plan, const void* entity) {
  std::vector<double> members;
  for (const EntityPlan::Gauge& gauge : plan.gauges) {
    if (gauge.member) members.push_back(gauge.read_number(entity));
  }
  return members;
}

void require_members(const EntityPlan& plan, const void* entity, const std::vector<double>& saved) {
  auto before = saved.begin();
  for (const EntityPlan::Gauge& gauge : plan.gauges) {
    if (!gauge.member || before == saved.end()) continue;
    const double now = gauge.read_number(entity);
    const double then = *before++;
    if (now == then || (std::isnan(now) && std::isnan(then))) continue;
    throw std::runtime_error(fmt::format(
        R"(its attribute "{}" was {} and comes back as {}, so the type's members have changed or )"
        "checkpoint() leaves one out",
        gauge.attribute, then, now));
  }
}

}  // namespace

void Host::offer_checkpoints() {
  const auto can = [](const Type& type) { return type.table->plan.archival.save != nullptr; };
  if (std::ranges::all_of(types_, can)) session_.set_archive(*this);
}

std::optional<StoredState> Host::pack(protocols::ActorIndex actor) {
  StoredState state;
  state.born = is_born(actor);
  if (!state.born) return state;
  const Entity& entity = entities_[actor];
  const EntityPlan& plan = entity.type->table->plan;
  std::optional<std::string> text = plan.archival.save(entity.object);
  if (!text) return std::nullopt;
  state.model = std::move(*text);
  state.random = entity.random;
  state.layout = plan.archival.layout;
  state.members = members_of(plan, entity.object);
  return state;
}

void Host::unpack(protocols::ActorIndex actor, StoredState state) {
  if (!state.born) return;
  if (!is_born(actor)) make_newborn(actor);
  Entity& entity = entities_[actor];
  const EntityPlan& plan = entity.type->table->plan;
  if (state.layout != plan.archival.layout) {
    throw std::runtime_error(
        fmt::format("its type has changed from ({}) to ({})", state.layout, plan.archival.layout));
  }
  plan.archival.restore(entity.object, state.model);
  entity.random = state.random;
  require_members(plan, entity.object, state.members);
}

// The engine looks for an earlier process's timer by its sequence number. The event here is only
// reached through another entity's timer, and is never one that can be cancelled.
Timer Untyped::timer_of_earlier_process(std::uint64_t sequence) {
  static const protocols::Event kWithdrawn;
  Timer timer;
  timer.event_ = const_cast<protocols::Event*>(&kWithdrawn);
  timer.sequence_ = sequence;
  return timer;
}

}  // namespace tactus::detail
