// Starts a program on pipes, and lets this process end as it did.
#pragma once

#include <sys/types.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "pipe.hpp"

namespace tactus::stdio {

class CannotExecute : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Child {
  pid_t pid = -1;
  Descriptor input;   // Its standard input.
  Descriptor output;  // Its standard output.
};

// The child shares standard error, and is killed when the calling thread ends. It has no TACTUS_
// variable, so that nothing it starts joins in the adapter's name. Throws CannotExecute.
Child start_child(const std::vector<std::string>& command);

// How a process ended.
struct Ending {
  int status = 0;
  int signal = 0;  // 0 if it exited.

  // "exited with status 3", "was killed by signal 11 (SIGSEGV)".
  std::string text() const;
};

// Ends this process in the same way, with no destructors and no core dump.
[[noreturn]] void end_like(Ending ending);

}  // namespace tactus::stdio
