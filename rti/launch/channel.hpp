// What the launcher and its keeper say to each other over their stream socket.
//
// The launcher sends one order to start, and then any to restart. The keeper sends one Report for
// each process that ends. The end of the stream tells the keeper to end everything, and the
// launcher that nothing is left.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tactus::rti {

// The step at which a process failed before it could run its command.
struct StartFailure {
  enum class Step : std::int32_t { none, fork, log, folder, execute };

  Step step = Step::none;
  std::int32_t error = 0;  // An errno.
};

struct Report {
  std::uint32_t launch = 0;    // An index into the launches.
  std::uint32_t restarts = 0;  // The orders to restart it that came before.
  std::int32_t status = 0;     // As from waitpid.
  StartFailure failure;
};

// Does nothing if the keeper has gone, which the end of the stream then shows.
void send_start(int socket, const std::vector<std::string>& environment);

// The settings that came with the order, or nothing at the end of the stream.
std::optional<std::vector<std::string>> receive_start(int socket);

void send_restart(int socket, std::uint32_t launch);
std::optional<std::uint32_t> receive_restart(int socket);

}  // namespace tactus::rti
