// Plays the part of a function's worker for a program that speaks the line protocol.
#pragma once

#include "conversation.hpp"
#include "tactus/function.hpp"

namespace tactus::stdio {

// From "start" to "stop". Throws if the run fails, or the program cannot start.
Ending work(Function& function, Conversation& program);

}  // namespace tactus::stdio
