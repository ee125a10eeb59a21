#include "protocols/wire/greeting.hpp"

#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <string_view>

namespace tactus::wire {
namespace {

// The greeting of ZMTP 3.0. A peer sends all of its own once it has the other's version.
using Greeting = std::array<char, 64>;
constexpr std::size_t kThroughVersion = 11;
constexpr std::size_t kMechanism = 12;

std::optional<bool> exchange_greetings(int line, bool has_key) {
  Greeting ours{'\xff', 0, 0, 0, 0, 0, 0, 0, 1, '\x7f', 3, 0};
  const std::string_view mechanism = has_key ? "CURVE" : "NULL";
  mechanism.copy(&ours[kMechanism], mechanism.size());
  Greeting theirs{};
  send(line, ours.data(), kThroughVersion, MSG_NOSIGNAL);
  if (recv(line, theirs.data(), theirs.size(), MSG_WAITALL) != std::ssize(theirs) ||
      theirs[0] != ours[0]) {
    return std::nullopt;
  }
  send(line, &ours[kThroughVersion], ours.size() - kThroughVersion, MSG_NOSIGNAL);
  return std::string_view(&theirs[kMechanism], 5) == "CURVE";
}

}  // namespace

std::optional<bool> asks_for_keys(const std::string& address, bool has_key) {
  const std::size_t first = address.find("//") + 2;
  const std::size_t colon = address.rfind(':');
  std::string host = address.substr(first, colon - first);
  addrinfo wanted{};
  wanted.ai_family = host.starts_with('[') ? AF_INET6 : AF_INET;
  wanted.ai_socktype = SOCK_STREAM;
  if (host.starts_with('[')) host = host.substr(1, host.size() - 2);
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), &address[colon + 1], &wanted, &found) != 0) return std::nullopt;
  const int line = socket(wanted.ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const timeval patience{1, 0};
  setsockopt(line, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
  setsockopt(line, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  const bool connected = connect(line, found->ai_addr, found->ai_addrlen) == 0;
  const auto answer = connected ? exchange_greetings(line, has_key) : std::nullopt;
  freeaddrinfo(found);
  close(line);
  return answer;
}

}  // namespace tactus::wire
