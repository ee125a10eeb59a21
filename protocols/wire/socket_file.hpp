// The file of an ipc address. Only this folder includes it.
#pragma once

#include <string>

namespace tactus::wire {

// ZeroMQ deletes whatever is at the path when it binds, and leaves its socket there when it closes.
class SocketFile {
 public:
  // Before the bind. Throws AddressError unless the path is free, or holds a socket that is dead.
  explicit SocketFile(const std::string& address);
  SocketFile(const SocketFile&) = delete;
  SocketFile& operator=(const SocketFile&) = delete;
  ~SocketFile();

 private:
  std::string path_;  // Empty if the address has no file.
};

}  // namespace tactus::wire
