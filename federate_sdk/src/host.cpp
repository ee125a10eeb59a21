#include "federate_sdk/src/host.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "federate_sdk/src/placement.hpp"
#include "federate_sdk/src/values.hpp"
#include "protocols/check.hpp"

namespace tactus::detail {

void Host::require_set_up() const {
  if (ran_) throw Error(ErrorCode::usage, "a model is described first, and then run once");
}

void Host::add(std::unique_ptr<EntityTable> table) {
  require_set_up();
  for (const Type& type : types_) {
    if (type.table->plan.entity_type != table->plan.entity_type) continue;
    throw Error(ErrorCode::usage,
                fmt::format(R"("{}" and "{}" need a C++ type each, since sends name the type)",
                            type.table->plan.name, table->plan.name));
  }
  types_.emplace_back().table = std::move(table);
}

std::uint32_t Host::declare_topic(std::string_view name, std::string_view unit) {
  require_set_up();
  return outputs_.declare(name, unit, true);
}

// Runs the engine's current call.
template <class Act>
void Host::call(Act act) {
  protocols::Engine& engine = session_.engine();
  Entity& entity = entities_[engine.actor()];
  context_.random_ = &entity.random;
  context_.number_ = engine.directory().actors()[engine.actor()].number;
  try {
    for (Gauge& gauge : entity.type->watched) gauge.note(entity.object);
    act(entity);
    for (const Gauge& gauge : entity.type->watched) gauge.report(entity.object, engine);
  } catch (const protocols::BrokenInvariant&) {
    throw;
  } catch (const std::exception& error) {
    engine.fail(error.what());
  } catch (...) {
    engine.fail("it threw something that is no std::exception");
  }
  engine.finish();
}

void Host::run() {
  require_set_up();
  ran_ = true;
  if (!start()) return;
  protocols::Engine& engine = session_.engine();
  for (protocols::ActorIndex actor = 0; actor < entities_.size(); ++actor) {
    engine.begin_start_up(actor);
    sender_ = engine.directory().actors()[actor];
    call([&](Entity& entity) { entity.type->table->start(entity.object, context_); });
  }
  while (session_.next_call()) {
    call([&](Entity& entity) {
      while (const protocols::Event* event = engine.next_event()) {
        const EntityPlan::Handler* handler = entity.type->handlers[event->input];
        protocols::check(handler != nullptr, "an event goes only to a type that has its input");
        sender_ = event->sender;
        handler->call(entity.object, to_view(event->payload()), context_);
      }
    });
  }
}

bool Host::start() {
  const protocols::Welcome& welcome = session_.welcome();
  Plans plans;
  for (const Type& type : types_) plans.push_back(&type.table->plan);
  const auto placements = place_entities(plans, welcome.count);
  protocols::Declaration declaration;
  outputs_.describe(declaration);
  describe_entities(plans, placements, declaration);

  for (std::size_t index = 0; index < types_.size(); ++index) {
    const protocols::Placement& placement = placements[index];
    for (std::uint64_t number = 0; number < placement.processes.size(); ++number) {
      if (placement.processes[number] != welcome.index) continue;
      entities_.push_back({types_[index].table->create(number), &types_[index],
                           Random(protocols::stream_key(welcome.seed, welcome.federate,
                                                        placement.entity_type, number))});
    }
  }
  if (!session_.start(declaration, placements, declaration.can_roll_back ? this : nullptr)) {
    return false;
  }
  for (Type& type : types_) look_up_names(type);
  return true;
}

void Host::look_up_names(Type& type) {
  const protocols::Directory& directory = session_.engine().directory();
  const EntityPlan& plan = type.table->plan;
  type.kind = directory.own_kind(plan.name);
  type.handlers.resize(directory.start().inputs.size());
  for (const EntityPlan::Handler& handler : plan.handlers) {
    const std::uint32_t input = directory.input_number(handler.input);
    type.handlers[input] = &handler;
    if (std::ranges::count(plan.handlers, handler.event_type, &EntityPlan::Handler::event_type) ==
        1) {
      type.inputs.emplace_back(handler.event_type, input);
    }
  }
  for (const EntityPlan::Gauge& gauge : plan.gauges) {
    if (const auto slot = directory.slot_of(type.kind, gauge.attribute)) {
      type.watched.emplace_back(gauge, *slot);
    }
  }
}

const std::uint32_t* Host::input_for(const Type& type, TypeKey event) {
  for (const auto& [key, input] : type.inputs) {
    if (key == event) return &input;
  }
  session_.engine().fail(fmt::format(
      R"(it sent "{}" an event whose C++ type is not that of exactly one of its inputs)",
      type.table->plan.name));
  return nullptr;
}

void Host::send(TypeKey receiver, std::uint64_t number, TypeKey event, ValueView value,
                const std::optional<Time>& delay, std::int32_t priority) {
  protocols::Engine& engine = session_.engine();
  const auto type = std::ranges::find_if(
      types_, [&](const Type& each) { return each.table->plan.entity_type == receiver; });
  if (type == types_.end()) return engine.fail("it sent to a C++ type that is no declared entity");
  if (const EntityPlan& plan = type->table->plan; number >= plan.count) {
    return engine.fail(
        fmt::format("it sent to {}[{}], but there are only {}", plan.name, number, plan.count));
  }
  const auto* input = input_for(*type, event);
  if (input == nullptr) return;
  const protocols::Id id{type->kind, number};
  const protocols::Target target{id, *input, engine.directory().place_of(id).rank, 1};
  try {
    engine.send({&target, 1}, to_payload(value), session_.delay(delay), priority);
  } catch (const protocols::TimeError& error) {
    engine.fail(std::string("it sent with a delay that cannot be: ") + error.what());
  }
}

protocols::Ticket Host::schedule(TypeKey event, ValueView value, const Time& delay,
                                 std::int32_t priority) {
  protocols::Engine& engine = session_.engine();
  const auto* input = input_for(*entities_[engine.actor()].type, event);
  try {
    if (input != nullptr)
      return engine.schedule(*input, to_payload(value), session_.ticks(delay), priority);
  } catch (const protocols::TimeError& error) {
    engine.fail(std::string("it scheduled with a delay that cannot be: ") + error.what());
  }
  return {};
}

protocols::Snapshot Host::save(protocols::ActorIndex actor) {
  const Entity& entity = entities_[actor];
  EntityTable& table = *entity.type->table;
  return {saved_.put(Saved{table.save(entity.object), entity.random}), table.plan.entity_size};
}

void Host::restore(protocols::ActorIndex actor, protocols::Snapshot snapshot) {
  Entity& entity = entities_[actor];
  entity.type->table->restore(entity.object, saved_[snapshot.handle].object);
  entity.random = saved_[snapshot.handle].random;
  saved_.clear(snapshot.handle);
}

void Host::discard(protocols::ActorIndex actor, protocols::Snapshot snapshot) {
  entities_[actor].type->table->discard(saved_[snapshot.handle].object);
  saved_.clear(snapshot.handle);
}

}  // namespace tactus::detail
