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
  try {
    act();
  } catch (const protocols::BrokenInvariant&) {
    throw;
  } catch (const std::exception& error) {
    engine.fail(error.what());
  } catch (...) {
    engine.fail("it threw something that is no std::exception");
  }
  engine.finish();
}

inline Host::Entity& Host::begin_with_entity() {
  const protocols::Engine& engine = session_.engine();
  Entity& entity = entities_[engine.actor()];
  context_.random_ = &entity.random;
  context_.number_ = engine.directory().actors()[engine.actor()].number;
  return entity;
}

inline void Host::deliver(const Entity& entity) {
  while (const protocols::Event* event = session_.engine().next_event()) {
    const EntityPlan::Handler* handler = entity.type->handlers[event->input];
    protocols::check(handler != nullptr, "an event goes only to a type that has its input");
    sender_ = event->sender;
    handler->call(entity.object, to_view(event->payload()), context_);
  }
}

void Host::run() {
  require_set_up();
  ran_ = true;
  if (!start()) return;
  protocols::Engine& engine = session_.engine();
  for (protocols::ActorIndex actor = 0; actor < entities_.size(); ++actor) {
    engine.begin_start_up(actor);
    call([&] { first_call(); });
  }
  const bool can_create = engine.directory().can_create();
  while (session_.next_call()) {
    call([&] {
      if (can_create && engine.is_newborn()) {
        make_newborn(engine.actor());
        return first_call();
      }
      const Entity& entity = begin_with_entity();
      for (Gauge& gauge : entity.type->watched) gauge.note(entity.object);
      deliver(entity);
      for (const Gauge& gauge : entity.type->watched) gauge.report(entity.object, engine);
    });
  }
  visit_at_end();
}

void Host::visit_at_end() const {
  std::vector<std::pair<protocols::Id, const Entity*>> wanted;
  for (protocols::ActorIndex actor = 0; actor < entities_.size(); ++actor) {
    const Entity& entity = entities_[actor];
    if (entity.object == nullptr || !entity.born || !entity.type->table->plan.at_end) continue;
    wanted.emplace_back(session_.engine().directory().actors()[actor], &entity);
  }
  std::ranges::sort(wanted);
  for (const auto& [id, entity] : wanted)
    entity->type->table->plan.at_end(entity->object, id.number);
}

// Start-up, or the call that brings a created entity to life.
void Host::first_call() {
  protocols::Engine& engine = session_.engine();
  const Entity& entity = begin_with_entity();
  const Type& type = *entity.type;
  sender_ = engine.directory().actors()[engine.actor()];
  type.table->start(entity.object, context_);
  deliver(entity);
  for (Gauge& gauge : entity.type->watched) gauge.report_first(entity.object, engine);
  if (type.id_slot) engine.set(*type.id_slot, static_cast<double>(context_.number_));
}

// It is made within the call, and anew after a rollback, so that a factory that throws is an error
// at this tag like any other.
void Host::make_newborn(protocols::ActorIndex actor) {
  const protocols::Id id = session_.engine().directory().actors()[actor];
  if (actor >= entities_.size()) entities_.resize(actor + 1);
  Entity& entity = entities_[actor];
  entity.born = true;
  entity.type = &*std::ranges::find(types_, id.kind, &Type::kind);
  EntityTable& table = *entity.type->table;
  const protocols::Welcome& welcome = session_.welcome();
  entity.random =
      Random(protocols::stream_key(welcome.seed, welcome.federate, table.plan.name, id.number));
  if (entity.object == nullptr) {
    entity.object = table.create(id.number);
  } else {
    table.recreate(entity.object, id.number);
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
  offer_checkpoints();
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
  type.id_slot = directory.slot_of(type.kind, "id");
  for (const EntityPlan::Gauge& gauge : plan.gauges) {
    if (gauge.attribute == "id") continue;  // In an expression, that is the entity's number.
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

// Null, after failing the call, if there can be no such entity.
inline const Host::Type* Host::type_of(TypeKey receiver, std::uint64_t number, const char* verb) {
  const auto type = std::ranges::find_if(
      types_, [&](const Type& each) { return each.table->plan.entity_type == receiver; });
  const EntityPlan* plan = type == types_.end() ? nullptr : &type->table->plan;
  if (plan != nullptr &&
      (number < plan->count || (plan->creatable && protocols::is_created(number)))) {
    return &*type;
  }
  refuse_receiver(plan, number, verb);
  return nullptr;
}

void Host::refuse_receiver(const EntityPlan* plan, std::uint64_t number, const char* verb) {
  protocols::Engine& engine = session_.engine();
  if (plan == nullptr) {
    engine.fail(fmt::format("it {} a C++ type that is no declared entity", verb));
  } else if (protocols::is_created(number)) {
    engine.fail(fmt::format(R"(it {} a created "{}", but that type is not declared creatable())",
                            verb, plan->name));
  } else {
    engine.fail(fmt::format("it {} {}[{}], but there are only {}{}", verb, plan->name, number,
                            plan->count, plan->creatable ? " besides the created ones" : ""));
  }
}

void Host::send(TypeKey receiver, std::uint64_t number, TypeKey event, ValueView value,
                const std::optional<Time>& delay, std::int32_t priority) {
  protocols::Engine& engine = session_.engine();
  const Type* type = type_of(receiver, number, "sent to");
  if (type == nullptr) return;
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

std::optional<protocols::Ticks> Host::promised_ticks(const Time& time) {
  try {
    return session_.ticks(time);
  } catch (const protocols::TimeError& error) {
    session_.engine().fail(std::string("it promised a time that cannot be: ") + error.what());
    return std::nullopt;
  }
}

void Host::set_lookahead(const Time& lookahead) {
  const auto ticks = promised_ticks(lookahead);
  if (!ticks) return;
  const protocols::Ticks least = session_.welcome().lookahead;
  if (*ticks >= least) return session_.engine().set_lookahead(*ticks);
  session_.engine().fail(fmt::format("it set its lookahead to {}, which is less than the file's {}",
                                     session_.resolution().text(*ticks),
                                     session_.resolution().text(least)));
}

void Host::promise(const Time& time, Promise kind) {
  if (const auto ticks = promised_ticks(time)) {
    session_.engine().promise(*ticks, kind == Promise::conditional);
  }
}

void Host::appoint(TypeKey receiver, std::uint64_t number, const Time& time) {
  protocols::Engine& engine = session_.engine();
  const Type* type = type_of(receiver, number, "made an appointment with");
  const auto ticks = promised_ticks(time);
  if (type == nullptr || !ticks) return;
  const protocols::Id id{type->kind, number};
  engine.appoint({id, 0, engine.directory().place_of(id).rank, 1}, *ticks);
}

protocols::Snapshot Host::save(protocols::ActorIndex actor) {
  if (!is_born(actor)) return {saved_.put(Saved{kUnborn, Random(0)}), 0};
  const Entity& entity = entities_[actor];
  EntityTable& table = *entity.type->table;
  return {saved_.put(Saved{table.save(entity.object), entity.random}), table.plan.entity_size};
}

void Host::restore(protocols::ActorIndex actor, protocols::Snapshot snapshot) {
  if (const Saved& saved = saved_[snapshot.handle]; saved.object != kUnborn) {
    Entity& entity = entities_[actor];
    entity.type->table->restore(entity.object, saved.object);
    entity.random = saved.random;
  } else if (actor < entities_.size()) {
    entities_[actor].born = false;
  }
  saved_.clear(snapshot.handle);
}

void Host::discard(protocols::ActorIndex actor, protocols::Snapshot snapshot) {
  const std::uint32_t object = saved_[snapshot.handle].object;
  if (object != kUnborn) entities_[actor].type->table->discard(object);
  saved_.clear(snapshot.handle);
}

}  // namespace tactus::detail
