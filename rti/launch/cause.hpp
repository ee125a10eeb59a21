// Puts the end of a process into words.
#pragma once

#include <optional>
#include <string>

#include "rti/launch/channel.hpp"
#include "rti/launch/launcher.hpp"

namespace tactus::rti {

// For a status of `waitpid`.
std::string cause_of_end(int status);

Exit exit_of(const Launch& launch, const Report& report);

// The cause for processes that the keeper never reported, from the guard's wait status if known.
std::string cause_of_loss(std::optional<int> guard_status);

}  // namespace tactus::rti
