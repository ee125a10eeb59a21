// Ends every descendant of the calling process, and nothing else.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <vector>

namespace tactus::rti {

// Sends SIGTERM, and SIGKILL once `grace` is over, and reaps until no child is left. Returns those
// that this process has no right to signal.
//
// The caller must be a subreaper with SIGCHLD blocked. It signals only its own children and the
// groups that they lead, whose ids cannot be reused before it reaps them. Any other descendant
// becomes its child when the generations between them have ended.
std::vector<pid_t> end_descendants(std::chrono::milliseconds grace);

}  // namespace tactus::rti
