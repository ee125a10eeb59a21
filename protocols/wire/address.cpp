#include "protocols/wire/address.hpp"

#include <arpa/inet.h>
#include <netdb.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <memory>
#include <optional>
#include <random>
#include <string_view>

namespace tactus::wire {
namespace {

constexpr std::string_view kIpc = "ipc://";

struct HostAndPort {
  std::string host;
  std::uint16_t port = 0;  // 0 for any.
};

// None for an ipc address.
std::optional<HostAndPort> split(const std::string& address) {
  constexpr std::string_view kTcp = "tcp://";
  if (address.starts_with(kIpc) && address.size() > kIpc.size()) return std::nullopt;
  const auto colon = address.rfind(':');
  if (address.starts_with(kTcp) && colon > kTcp.size()) {
    HostAndPort parts{address.substr(kTcp.size(), colon - kTcp.size())};
    const std::string_view port = std::string_view(address).substr(colon + 1);
    const auto [end, error] = std::from_chars(port.begin(), port.end(), parts.port);
    if (port == "*" || (error == std::errc{} && end == port.end())) return parts;
  }
  throw AddressError("\"" + address + "\" is not an address. Write tcp://HOST:PORT");
}

bool is_loopback(const std::string& host) { return host.starts_with("127.") || host == "[::1]"; }

std::string resolve(const std::string& host, const std::string& address) {
  if (host == "*" || host.starts_with('[')) return host;
  addrinfo wanted{};
  wanted.ai_family = AF_INET;
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(host.c_str(), nullptr, &wanted, &found); error != 0) {
    throw AddressError("cannot listen at " + address + ": " + gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  std::array<char, INET_ADDRSTRLEN> text{};
  return inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in*>(found->ai_addr)->sin_addr,
                   text.data(), text.size());
}

}  // namespace

Endpoint endpoint_to_connect(const std::string& address) {
  const auto parts = split(address);
  if (parts && (parts->port == 0 || parts->host == "*")) {
    throw AddressError("cannot connect to " + address + ": give the RTI's own host and port");
  }
  return {address, parts && parts->host.starts_with('[')};
}

std::string host_name() {
  std::array<char, NI_MAXHOST> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

std::string at_host(const std::string& address, const std::string& host) {
  const auto parts = split(address);
  if (!parts || (parts->host != "0.0.0.0" && parts->host != "[::]")) return address;
  return "tcp://" + host + ":" + std::to_string(parts->port);
}

std::string private_address() {
  std::random_device device;
  std::string address = "ipc://@tactus";
  for (int word = 0; word < 4; ++word) address += "-" + std::to_string(device());
  return address;
}

std::string address_beside(const std::string& rti) {
  const auto parts = split(rti);
  if (!parts) return private_address();
  const bool ipv6 = parts->host.starts_with('[');
  const std::string host = ipv6 ? parts->host.substr(1, parts->host.size() - 2) : parts->host;
  addrinfo wanted{};
  wanted.ai_family = ipv6 ? AF_INET6 : AF_INET;
  addrinfo* found = nullptr;
  sockaddr_storage own{};
  socklen_t size = sizeof own;
  std::array<char, NI_MAXHOST> text{};
  // Connecting a datagram socket sends nothing, and makes the kernel pick the interface.
  const int probe = socket(wanted.ai_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  const bool known =
      getaddrinfo(host.c_str(), std::to_string(parts->port).c_str(), &wanted, &found) == 0 &&
      connect(probe, found->ai_addr, found->ai_addrlen) == 0 &&
      getsockname(probe, reinterpret_cast<sockaddr*>(&own), &size) == 0 &&
      getnameinfo(reinterpret_cast<sockaddr*>(&own), size, text.data(), text.size(), nullptr, 0,
                  NI_NUMERICHOST) == 0;
  if (found != nullptr) freeaddrinfo(found);
  close(probe);
  if (!known) throw AddressError("cannot tell which of this host's addresses reaches " + rti);
  return std::string(ipv6 ? "tcp://[" : "tcp://") + text.data() + (ipv6 ? "]:0" : ":0");
}

Endpoint endpoint_to_bind(const std::string& address) {
  const auto parts = split(address);
  if (!parts) return {address};
  const std::string port = parts->port == 0 ? "*" : std::to_string(parts->port);
  return {"tcp://" + resolve(parts->host, address) + ":" + port, parts->host.starts_with('[')};
}

std::string file_of(const std::string& address) {
  return split(address) || address[kIpc.size()] == '@' ? "" : address.substr(kIpc.size());
}

bool names_this_host(const std::string& address) {
  const auto parts = split(address);
  return !parts || is_loopback(parts->host) || parts->host == "localhost";
}

bool is_private(const std::string& address) {
  const auto parts = split(address);
  return !parts || is_loopback(resolve(parts->host, address));
}

}  // namespace tactus::wire
