#include "protocols/wire/socket_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "protocols/wire/address.hpp"
#include "protocols/wire/unix_socket.hpp"

namespace tactus::wire {

SocketFile::SocketFile(const std::string& address) : path_(file_of(address)) {
  struct stat found{};
  if (lstat(path_.c_str(), &found) != 0) return;
  if (!S_ISSOCK(found.st_mode))
    throw AddressError("cannot listen at " + address + ": a file that is no socket is there");
  if (unix_socket_at(path_, connect) || errno != ECONNREFUSED)
    throw AddressError("cannot listen at " + address + ": Address already in use");
}

SocketFile::~SocketFile() {
  if (!path_.empty()) unlink(path_.c_str());
}

}  // namespace tactus::wire
