// The keeper: the parent of every launched process, and the foster parent of their orphans.
#pragma once

#include <vector>

#include "rti/launch/launcher.hpp"

namespace tactus::rti {

// Serves the launcher at the other end of `socket` until that end closes or SIGTERM arrives, then
// ends every descendant. Returns an exit status: 0, or 128 + SIGTERM.
//
// Call it in a process of its own, with every signal blocked.
int run_keeper(const std::vector<Launch>& launches, int socket);

}  // namespace tactus::rti
