// Runs one launch under a debugger, which has the terminal and with it Ctrl-C.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "rti/launch/channel.hpp"
#include "rti/launch/launcher.hpp"

namespace tactus::rti {

class Debugger {
 public:
  // `command` is a line for the shell, and the launch's words follow it. If the launch only
  // `starts_the_program`, gdb is told to go on with the child. Call it while this process has one
  // thread and no child.
  Debugger(std::string command, Launch launch, const std::vector<std::string>& environment,
           bool starts_the_program);
  Debugger(const Debugger&) = delete;
  Debugger& operator=(const Debugger&) = delete;
  // Ends whatever still runs.
  ~Debugger();

  std::optional<Exit> exit();

 private:
  Launch launch_;
  StartFailure* failure_;
  pid_t child_ = -1;
};

}  // namespace tactus::rti
