#include "federate_sdk/src/archiver.hpp"

#include <fmt/core.h>

#include <set>

namespace tactus::detail {
namespace {

// A new process notes a name again when it first uses it.
std::vector<std::string> united(const std::vector<std::string>& some,
                                const std::vector<std::string>& others = {}) {
  std::set<std::string> names(some.begin(), some.end());
  names.insert(others.begin(), others.end());
  return {names.begin(), names.end()};
}

}  // namespace

std::optional<std::string> Archiver::write(protocols::ActorIndex actor) {
  try {
    std::optional<StoredState> state = pack(actor);
    if (!state) return std::nullopt;
    if (actor == 0) {
      state->topics = united(owner_.used_topics);
      state->attributes = united(owner_.used_attributes);
    }
    return state->bytes();
  } catch (...) {
    complain(actor, "save a checkpoint",
             "With checkpoint = false in the file, its federate recovers by replay instead");
  }
}

void Archiver::read(protocols::ActorIndex actor, const std::string& bytes) {
  try {
    StoredState state = StoredState::from(bytes);
    if (actor == 0) {
      owner_.used_topics = united(owner_.used_topics, state.topics);
      owner_.used_attributes = united(owner_.used_attributes, state.attributes);
    }
    unpack(actor, std::move(state));
  } catch (...) {
    complain(actor, "restore its checkpoint",
             "It needs the program that saved it, and a state that means the same in any process");
  }
}

void Archiver::complain(protocols::ActorIndex actor, const char* deed, const char* advice) {
  std::string cause = "it threw something that is no std::exception";
  try {
    throw;
  } catch (const std::exception& error) {
    cause = error.what();
  } catch (...) {  // NOLINT(bugprone-empty-catch): the cause says so.
  }
  const protocols::Directory& directory = owner_.engine().directory();
  owner_.complain(fmt::format(R"("{}" cannot {}: {}. {})",
                              directory.name_of(directory.actors()[actor]), deed, cause, advice));
}

}  // namespace tactus::detail
