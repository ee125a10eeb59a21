// The part of a program that writes its state for another process, and reads it there.
#include <stdexcept>

#include "federate_sdk/src/program.hpp"

namespace tactus::detail {

void Program::enable_checkpoints(std::function<std::optional<std::string>()> save,
                                 std::function<void(const std::string&)> restore) {
  require_start_up("checkpoints can be enabled");
  if (!save != !restore) throw Error(ErrorCode::usage, "checkpoints need both save and restore");
  checkpoints_ = {std::move(save), std::move(restore)};
}

void Program::offer_checkpoints() {
  if (!checkpoints_ && texts_) checkpoints_ = {texts_->saver(), texts_->restorer()};
  // The process that would be asked holds none of a forked program's state.
  if (checkpoints_ && checkpoints_->save && !session_.welcome().forks) session_.set_archive(*this);
}

// A checkpoint lies between two instants, and Iteration remembers nothing from one to the next.
std::optional<StoredState> Program::pack(protocols::ActorIndex) {
  if (failure_between_calls_) return std::nullopt;
  std::optional<std::string> text = checkpoints_.value().save();
  if (failure_between_calls_) throw std::runtime_error(*failure_between_calls_);
  if (!text) return std::nullopt;
  StoredState state;
  state.model = std::move(*text);
  state.random = state_.random;
  state.pending = state_.wake_ups.pending();
  state.inputs = inputs_.stored();
  return state;
}

void Program::unpack(protocols::ActorIndex, StoredState state) {
  state_.random = state.random;
  state_.wake_ups.set_pending(state.pending);
  inputs_.take_stored(std::move(state.inputs));
  checkpoints_.value().restore(state.model);
  if (failure_between_calls_) throw std::runtime_error(*failure_between_calls_);
}

}  // namespace tactus::detail
