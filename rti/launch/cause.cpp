#include "rti/launch/cause.hpp"

#include <sys/wait.h>

#include <cerrno>
#include <cstring>
#include <system_error>

namespace tactus::rti {
namespace {

using Step = StartFailure::Step;

std::string killed_by(int signal) {
  const char* name = sigabbrev_np(signal);
  return "was killed by signal " + std::to_string(signal) +
         (name == nullptr ? "" : std::string(" (SIG") + name + ")");
}

std::string exited_with(int code) { return "exited with status " + std::to_string(code); }

std::string in_quotes(const std::string& text) { return '"' + text + '"'; }

std::string why_not_started(const Launch& launch, StartFailure failure) {
  const std::string error = std::generic_category().message(failure.error);
  if (failure.step == Step::fork) {
    return "no process can be created: " + error +
           (failure.error == EAGAIN ? ". Raise the limit on processes (ulimit -u)" : "");
  }
  if (failure.step == Step::log) {
    return "its log " + in_quotes(launch.log) + " cannot be opened: " + error;
  }
  if (failure.step == Step::folder) {
    return "its folder " + in_quotes(launch.folder) + " cannot be entered: " + error;
  }
  if (launch.command.empty()) return "it has no command";

  const std::string& program = launch.command.front();
  const std::optional<std::string> why = why_not_executable(program, launch.folder);
  if (failure.error == ENOENT && !why) {
    return "the interpreter that " + in_quotes(program) + " names is not found";
  }
  if (failure.error == ENOENT) return in_quotes(program) + " is not found";
  if (failure.error == EACCES && why) return in_quotes(program) + " " + *why;
  return in_quotes(program) + " cannot be executed: " + error;
}

}  // namespace

std::string cause_of_end(int status) {
  return WIFSIGNALED(status) ? killed_by(WTERMSIG(status)) : exited_with(WEXITSTATUS(status));
}

Exit exit_of(const Launch& launch, const Report& report) {
  if (report.failure.step != Step::none) {
    return {launch.name, false, "could not be started: " + why_not_started(launch, report.failure)};
  }
  return {launch.name, report.status == 0, cause_of_end(report.status)};
}

std::string cause_of_loss(std::optional<int> guard_status) {
  const std::string lost = "was lost when the launcher's ";
  if (!guard_status) return lost + "keeper process ended";
  if (WIFSIGNALED(*guard_status)) {
    return lost + "guard process " + killed_by(WTERMSIG(*guard_status));
  }
  const int code = WEXITSTATUS(*guard_status);
  return lost + "keeper process " + (code > 128 ? killed_by(code - 128) : exited_with(code));
}

}  // namespace tactus::rti
