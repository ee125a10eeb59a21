// Starts federate processes, and sees to it that none of them or their children outlives the run.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace tactus::rti {

struct Launch {
  std::string name;
  std::vector<std::string> command;
  std::filesystem::path folder;
  std::filesystem::path log;             // Takes both outputs. If empty, they go to standard error.
  std::vector<std::string> environment;  // KEY=VALUE, on top of this process's.
  bool restarts = false;                 // If so, its process group is killed when it ends.
};

struct Exit {
  std::string name;
  bool clean = false;  // It exited with status 0.
  // Follows the name in a sentence: "exited with status 3", "was killed by signal 11 (SIGSEGV)",
  // "could not be started: …".
  std::string cause;
};

// The children belong to a keeper process, and the keeper to a guard process. If this process or
// the guard is killed, the keeper ends them; if the keeper is killed, the guard does.
class Launcher {
 public:
  // Forks the keeper, so call it while this process has one thread.
  explicit Launcher(std::vector<Launch> launches);
  Launcher(const Launcher&) = delete;
  Launcher& operator=(const Launcher&) = delete;
  // Ends whatever still runs, with SIGTERM and a second later SIGKILL, and waits until it is gone.
  ~Launcher();

  // Starts every process, with these KEY=VALUE settings added to each one's own. Call it once.
  void start(const std::vector<std::string>& environment);

  // Starts one process again. The old one is killed first, and if its exit has not been returned
  // yet, it never is.
  void restart(const std::string& name);

  // The exits since the last call. If there is none, waits up to `patience` for one, or until a
  // signal arrives. If the keeper is killed, every process that was running is reported as lost
  // with it.
  std::vector<Exit> exits(std::chrono::milliseconds patience = {});

  // The names of those that were started and whose exit `exits` has not yet returned.
  std::vector<std::string> running() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

// The folder of the running program. It leads the PATH of every launched process, so that files
// can name the bundled federates without a path.
std::filesystem::path program_folder();

// Why `program` could not be executed by a launch in `folder`, if so: "is not found", "is not
// executable".
std::optional<std::string> why_not_executable(const std::string& program,
                                              const std::filesystem::path& folder);

}  // namespace tactus::rti
