// What stands behind a Model: it holds this process's entities and gives them the engine's calls.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "federate_sdk/src/archiver.hpp"
#include "federate_sdk/src/gauge.hpp"
#include "federate_sdk/src/outputs.hpp"
#include "federate_sdk/src/session.hpp"
#include "tactus/detail/entity_table.hpp"

namespace tactus::detail {

class Host final : protocols::StateStore, Archiver {
 public:
  explicit Host(Session& session) : Archiver(session), session_(session), outputs_(session) {}
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  ~Host() = default;

  void add(std::unique_ptr<EntityTable> table);
  std::uint32_t declare_topic(std::string_view name, std::string_view unit);
  void run();

  // For the Context, during a call.
  Session& session() const { return session_; }
  Outputs& outputs() { return outputs_; }
  protocols::Id sender() const { return sender_; }
  void send(TypeKey receiver, std::uint64_t number, TypeKey event, ValueView value,
            const std::optional<Time>& delay, std::int32_t priority);
  protocols::Ticket schedule(TypeKey event, ValueView value, const Time& delay,
                             std::int32_t priority);
  void set_lookahead(const Time& lookahead);
  void promise(const Time& time, Promise kind);
  void appoint(TypeKey receiver, std::uint64_t number, const Time& time);

 private:
  struct Type {
    std::unique_ptr<EntityTable> table;
    std::uint32_t kind = 0;
    std::vector<const EntityPlan::Handler*> handlers;       // By input.
    std::vector<std::pair<TypeKey, std::uint32_t>> inputs;  // Those whose C++ type is theirs alone.
    std::vector<Gauge> watched;
    std::optional<std::uint32_t> id_slot;
  };
  struct Entity {
    void* object = nullptr;  // Null, like the type, until a created entity's first call.
    Type* type = nullptr;
    Random random{0};
    bool born = true;  // False if that call has been undone.
  };
  static constexpr std::uint32_t kUnborn = ~std::uint32_t{0};
  struct Saved {
    std::uint32_t object;  // Or kUnborn.
    Random random;
  };

  protocols::Snapshot save(protocols::ActorIndex actor) override;
  void restore(protocols::ActorIndex actor, protocols::Snapshot snapshot) override;
  void discard(protocols::ActorIndex actor, protocols::Snapshot snapshot) override;

  // host_checkpoints.cpp.
  void offer_checkpoints();
  std::optional<StoredState> pack(protocols::ActorIndex actor) override;
  void unpack(protocols::ActorIndex actor, StoredState state) override;

  bool is_born(protocols::ActorIndex actor) const {
    return actor < entities_.size() && entities_[actor].object != nullptr && entities_[actor].born;
  }
  void require_set_up() const;
  bool start();
  void look_up_names(Type& type);
  template <class Act>
  void call(Act act);
  void first_call();
  void make_newborn(protocols::ActorIndex actor);
  void visit_at_end() const;
  Entity& begin_with_entity();
  void deliver(const Entity& entity);
  const Type* type_of(TypeKey receiver, std::uint64_t number, const char* verb);
  void refuse_receiver(const EntityPlan* plan, std::uint64_t number, const char* verb);
  std::optional<protocols::Ticks> promised_ticks(const Time& time);
  const std::uint32_t* input_for(const Type& type, TypeKey event);

  Session& session_;
  Outputs outputs_;
  bool ran_ = false;
  std::vector<Type> types_;
  std::vector<Entity> entities_;  // By actor.
  Shelf<Saved> saved_;
  Context context_{*this};
  protocols::Id sender_;
};

}  // namespace tactus::detail
