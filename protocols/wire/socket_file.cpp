#include "protocols/wire/socket_file.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <string_view>

#include "formats/descriptor.hpp"
#include "protocols/wire/address.hpp"

namespace tactus::wire {
namespace {

bool is_listened_at(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  const formats::Descriptor probe(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  return connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 ||
         errno != ECONNREFUSED;
}

}  // namespace

SocketFile::SocketFile(const std::string& address) {
  constexpr std::string_view kScheme = "ipc://";
  if (!address.starts_with(kScheme) || address[kScheme.size()] == '@') return;
  path_ = address.substr(kScheme.size());
  struct stat found{};
  if (lstat(path_.c_str(), &found) != 0) return;
  if (!S_ISSOCK(found.st_mode))
    throw AddressError("cannot listen at " + address + ": a file that is no socket is there");
  if (is_listened_at(path_))
    throw AddressError("cannot listen at " + address + ": Address already in use");
}

SocketFile::~SocketFile() {
  if (!path_.empty()) unlink(path_.c_str());
}

}  // namespace tactus::wire
