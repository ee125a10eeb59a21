// Finds out why handshakes fail: to ZeroMQ, a wrong key looks like an absent server.
#pragma once

#include <optional>
#include <string>

namespace tactus::wire {

// Whether what listens at a tcp address asks for keys; none if no ZeroMQ answers within a second.
// The listener is shown whether this end has one, so that it can tell of a mismatch too.
std::optional<bool> asks_for_keys(const std::string& address, bool has_key);

}  // namespace tactus::wire
