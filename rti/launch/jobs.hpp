// Does pieces of work in copies of this process, some at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace tactus::rti {

struct Jobs {
  std::size_t count = 0;
  std::size_t at_once = 1;
  // Runs in the copy, and must not throw.
  std::function<std::string(std::size_t job)> work;
  // Gets what `work` has returned, or none of it and the cause. False if no more are to start.
  std::function<bool(std::size_t job, const std::string& text, const std::string& cause)> done;
  // Once this gives a signal, no more are started, and those that run get it too.
  std::function<int()> interruption;
};

// Call it while this process has one thread. If it is killed, the copies get SIGTERM.
void run_jobs(const Jobs& jobs);

}  // namespace tactus::rti
