// Turns the signals that ask a program to end into something that a loop can poll.
#pragma once

namespace tactus::rti {

// Catches SIGINT, SIGTERM and, unless it is ignored, SIGHUP. They also cut blocking calls short.
void catch_interruptions();

// The first such signal that has come, or 0.
int interruption();

}  // namespace tactus::rti
