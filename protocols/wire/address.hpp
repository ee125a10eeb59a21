// The addresses at which an RTI listens.
#pragma once

#include <stdexcept>
#include <string>

namespace tactus::wire {

// An address that is malformed or cannot be used. The text names it and the cause.
class AddressError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// What ZeroMQ takes for tcp://HOST:PORT or ipc://PATH.
struct Endpoint {
  std::string text;
  bool ipv6 = false;
};

// ZeroMQ resolves a name each time it connects, so one that does not resolve yet is no error.
Endpoint endpoint_to_connect(const std::string& address);
// ZeroMQ binds no names, so this resolves the host. Port 0 or * stands for any free one.
Endpoint endpoint_to_bind(const std::string& address);

// Of the shared memory, as /proc shows it, and of the socket at which it is handed out.
inline constexpr const char* kNameOfLanes = "tactus-lanes";

inline bool is_tcp(const std::string& address) { return address.starts_with("tcp://"); }
// Empty unless it is an ipc address that is not abstract.
std::string file_of(const std::string& address);
// Whether it is plainly ipc or loopback. No name is resolved.
bool names_this_host(const std::string& address);
// Whether only this host can reach what listens there.
bool is_private(const std::string& address);

std::string host_name();
// The address, with `host` in it if it stands for all of a host's.
std::string at_host(const std::string& address, const std::string& host);

// A new abstract socket. It has no file, so not even SIGKILL leaves one behind.
std::string private_address();

// A free address of this host, at which whoever reaches the RTI at `rti` can most likely reach it
// too.
std::string address_beside(const std::string& rti);

}  // namespace tactus::wire
