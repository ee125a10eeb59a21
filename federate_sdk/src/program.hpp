// What stands behind a Federate: it turns the program's advances into the engine's calls.
#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "federate_sdk/src/archiver.hpp"
#include "federate_sdk/src/inputs.hpp"
#include "federate_sdk/src/iteration.hpp"
#include "federate_sdk/src/outputs.hpp"
#include "federate_sdk/src/saved_texts.hpp"
#include "federate_sdk/src/session.hpp"
#include "federate_sdk/src/wake_ups.hpp"
#include "tactus/detail/shelf.hpp"
#include "tactus/federate.hpp"

namespace tactus::detail {

class Program : protocols::StateStore, Archiver {
 public:
  explicit Program(Session& session);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  virtual ~Program();

  std::uint32_t declare_input(std::string_view name, std::string_view unit);
  std::uint32_t declare_output(std::string_view name, std::string_view unit, bool topic);
  void allow_late_outputs();
  void enable_rollback(std::function<std::string()> save,
                       std::function<void(const std::string&)> restore);
  // For states that are kept elsewhere. The store must last as long as the run.
  void enable_rollback(protocols::StateStore& store);
  void enable_checkpoints(std::function<std::optional<std::string>()> save,
                          std::function<void(const std::string&)> restore);

  virtual bool advance(Until until, const std::optional<Time>& time);
  virtual void resign();
  virtual void fail(const std::string& message);

  virtual void publish(std::uint32_t output, std::optional<std::string_view> receiver,
                       ValueView value, const std::optional<Time>& delay, std::int32_t priority);
  virtual void set(std::uint32_t output, ValueView value);
  virtual void on_commit(std::function<void()> action, std::size_t bytes);

  // program_promises.cpp.
  virtual void set_lookahead(Time lookahead);
  virtual void promise(Time time, Promise kind);
  virtual void appoint(std::string_view receiver, Time time);

  // Throws the error. A destructor cannot see the exception that is on its way, so this one is kept
  // for the report, in case it ends the program's loop.
  [[noreturn]] void raise(const Error& error) const;

  protocols::Tag tag() const;
  const Inputs& inputs() const { return inputs_; }
  Random& random() { return state_.random; }
  bool iterates() const { return state_.iteration.enabled(); }
  virtual std::uint32_t iteration() const { return state_.iteration.number(); }

 protected:
  bool may_act() const;
  bool start();
  // For a destructor: why the program may not leave now, if it may not.
  std::optional<std::string> objection_to_leaving(bool has_actions) const;

  Session& session_;
  Inputs inputs_;
  Outputs outputs_;
  bool resigning_ = false;
  bool between_calls_ = false;
  mutable std::string raised_;  // During this call.

 private:
  // The SDK's part of the program's state, besides that of the inputs.
  struct State {
    Random random;
    WakeUps wake_ups;
    Iteration iteration;
  };
  struct Saved {
    State state;
    Inputs::State inputs;
    protocols::Snapshot program;
  };
  struct Checkpoints {
    std::function<std::optional<std::string>()> save;
    std::function<void(const std::string&)> restore;
  };

  protocols::Snapshot save(protocols::ActorIndex) override;
  void restore(protocols::ActorIndex, protocols::Snapshot snapshot) override;
  void discard(protocols::ActorIndex, protocols::Snapshot snapshot) override;

  // program_checkpoints.cpp.
  void offer_checkpoints();
  std::optional<StoredState> pack(protocols::ActorIndex) override;
  void unpack(protocols::ActorIndex, StoredState state) override;

  void require_start_up(const char* what) const;
  void excuse_declarations();
  bool next_call();
  void prepare_call();
  void send(std::uint32_t output, std::optional<std::string_view> receiver, ValueView value,
            const std::optional<Time>& delay, std::int32_t priority);
  void give_word(const char* deed, Time time, std::function<void(protocols::Ticks)> give);

  int exceptions_at_birth_ = std::uncaught_exceptions();
  bool late_outputs_ = false;
  // Routes are known only after the start barrier, so what is sent before it waits here.
  std::vector<std::function<void()>> start_up_;

  State state_;

  std::optional<SavedTexts> texts_;
  protocols::StateStore* store_ = nullptr;  // Of the program's own state, if it can roll back.
  Shelf<Saved> saved_;
  std::optional<Checkpoints> checkpoints_;
  std::optional<std::string> failure_between_calls_;  // Reported by `save` or `restore`.
};

}  // namespace tactus::detail
