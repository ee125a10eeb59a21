// The guard: the keeper's parent, which ends what a killed keeper leaves behind.
//
// The launcher's own process could adopt those orphans, but could not tell them from children that
// it has for other reasons. Every child of the guard stems from a launch.
#pragma once

#include <sys/types.h>

#include <vector>

#include "rti/launch/launcher.hpp"

namespace tactus::rti {

// Forks the guard, which forks the keeper. Each leads a process group and holds no descriptor of
// the caller's but `socket` and standard error, so the stream ends when both have. The guard exits
// with the keeper's status, or with 128 + N if signal N killed the keeper. Returns the guard's id,
// or -1 with errno set.
pid_t fork_guard(const std::vector<Launch>& launches, int socket);

}  // namespace tactus::rti
