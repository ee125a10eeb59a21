// The process that joined, once its program has been forked off. It stays the federation's member,
// does the program's deeds in its name, and keeps sleeping copies of it as saved states.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <map>
#include <optional>

#include "federate_sdk/src/fork/line.hpp"
#include "federate_sdk/src/program.hpp"

namespace tactus::detail {

class Keeper final : public protocols::StateStore {
 public:
  Keeper(Program& program, Session& session) : program_(program), session_(session) {}

  // Has the program perform its next action, once the running call commits.
  void await_commit(std::size_t bytes);
  // Serves the program until it exits, and then exits in the same way.
  [[noreturn]] void keep(pid_t process, Line line);

 private:
  struct Copy {
    pid_t process = 0;  // 0 if it is dead.
    Line line;
    std::uint64_t actions = 0;  // How many it has been given, and can perform.
  };

  protocols::Snapshot save(protocols::ActorIndex) override;
  void restore(protocols::ActorIndex, protocols::Snapshot snapshot) override;
  void discard(protocols::ActorIndex, protocols::Snapshot snapshot) override;

  bool serve_call();
  std::optional<bool> carry_out(Deed deed, Note& note);
  std::uint32_t take_output(Note& note, bool topic);
  void begin_call();
  void perform_actions();
  Note ask(const Note& order, const Line* enclosed = nullptr);
  std::string await_exit();
  [[noreturn]] void end(const std::optional<Error>& failure);

  Program& program_;
  Session& session_;
  Copy running_;
  std::map<std::uint32_t, Copy> sleeping_;
  std::uint32_t next_handle_ = 0;
  int exit_status_ = 0;  // Of the last copy that ran to its end.
  std::uint64_t due_ = 0;
  std::uint64_t performed_ = 0;
};

}  // namespace tactus::detail
