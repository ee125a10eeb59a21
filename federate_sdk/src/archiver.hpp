// What programs and models share in writing and reading checkpoints.
#pragma once

#include <optional>
#include <string>

#include "federate_sdk/checkpoint/stored_state.hpp"
#include "federate_sdk/src/session.hpp"

namespace tactus::detail {

// An exception from either of its two functions ends the run with a message. It is no crash, since
// a new process would only meet it again.
class Archiver : public protocols::Archive {
 public:
  std::optional<std::string> write(protocols::ActorIndex actor) final;
  void read(protocols::ActorIndex actor, const std::string& bytes) final;

 protected:
  explicit Archiver(Session& session) : owner_(session) {}
  ~Archiver() = default;

  // None declines this checkpoint.
  virtual std::optional<StoredState> pack(protocols::ActorIndex actor) = 0;
  virtual void unpack(protocols::ActorIndex actor, StoredState state) = 0;

 private:
  // In a handler.
  [[noreturn]] void complain(protocols::ActorIndex actor, const char* deed, const char* advice);

  Session& owner_;
};

}  // namespace tactus::detail
