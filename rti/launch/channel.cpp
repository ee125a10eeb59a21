#include "rti/launch/channel.hpp"

#include <sys/socket.h>

#include <cerrno>
#include <string_view>

namespace tactus::rti {
namespace {

void append_size(std::string& message, std::size_t size) {
  message.append(reinterpret_cast<const char*>(&size), sizeof size);
}

void send_all(int socket, std::string_view rest) {
  while (!rest.empty()) {
    const ssize_t sent = send(socket, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno == EINTR) continue;
    if (sent < 0) return;
    rest.remove_prefix(sent);
  }
}

bool receive_exactly(int socket, void* data, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t got = recv(socket, static_cast<char*>(data) + done, size - done, 0);
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) return false;
    done += got;
  }
  return true;
}

}  // namespace

void send_start(int socket, const std::vector<std::string>& environment) {
  std::string message;
  append_size(message, environment.size());
  for (const std::string& setting : environment) {
    append_size(message, setting.size());
    message += setting;
  }
  send_all(socket, message);
}

std::optional<std::vector<std::string>> receive_start(int socket) {
  std::size_t size = 0;
  if (!receive_exactly(socket, &size, sizeof size)) return std::nullopt;
  std::vector<std::string> environment(size);
  for (std::string& setting : environment) {
    if (!receive_exactly(socket, &size, sizeof size)) return std::nullopt;
    setting.resize(size);
    if (!receive_exactly(socket, setting.data(), size)) return std::nullopt;
  }
  return environment;
}

void send_restart(int socket, std::uint32_t launch) {
  send_all(socket, {reinterpret_cast<const char*>(&launch), sizeof launch});
}

std::optional<std::uint32_t> receive_restart(int socket) {
  std::uint32_t launch = 0;
  return receive_exactly(socket, &launch, sizeof launch) ? std::optional(launch) : std::nullopt;
}

}  // namespace tactus::rti
