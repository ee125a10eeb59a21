// Starts one process in clean surroundings.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "rti/launch/channel.hpp"
#include "rti/launch/launcher.hpp"

namespace tactus::rti {

// In memory that is shared with the children to come.
StartFailure* map_failures(std::size_t count);

// Returns the id of a child that leads a new process group and dies with the caller, or -1. It does
// not wait for the child, which may block on its log or folder. Instead, a child that cannot run
// its command fills in `failure`, which must be in shared memory, and exits with status 127.
//
// The caller must have one thread, /dev/null as standard input, and close-on-exec set on every
// descriptor above standard error. A child that `shares_terminal` stays in the caller's group.
pid_t spawn(const Launch& launch, const std::vector<std::string>& environment,
            StartFailure& failure, bool shares_terminal = false);

}  // namespace tactus::rti
