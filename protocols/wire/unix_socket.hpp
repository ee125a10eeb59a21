// Unix sockets of the wire's own, beside ZeroMQ's. Only this folder includes it.
#pragma once

#include <sys/socket.h>
#include <sys/un.h>

#include <cstddef>
#include <string_view>

#include "formats/descriptor.hpp"

namespace tactus::wire {

// A stream that never blocks. `use` is bind or connect. As in an ipc address, a path that begins
// with @ is abstract. None if it fails, and errno then says why.
template <class Use>
formats::Descriptor unix_socket_at(std::string_view path, Use use) {
  sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
  const std::size_t size =
      offsetof(sockaddr_un, sun_path) + path.copy(address.sun_path, sizeof address.sun_path - 1);
  if (path.starts_with('@')) address.sun_path[0] = '\0';
  formats::Descriptor made(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (use(made.get(), reinterpret_cast<const sockaddr*>(&address), size) == 0) return made;
  return formats::Descriptor();
}

}  // namespace tactus::wire
