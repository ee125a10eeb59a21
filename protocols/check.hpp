// Checks of the project's own invariants, which stay on in release builds.
#pragma once

#include <stdexcept>
#include <string>

namespace tactus::protocols {

// A fault in Tactus or in a peer's use of the protocol, never in a user's model.
class BrokenInvariant : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

[[noreturn, gnu::cold, gnu::noinline]] inline void broken(const char* rule) {
  throw BrokenInvariant(std::string("internal error: broken rule: ") + rule);
}

inline void check(bool holds, const char* rule) {
  if (!holds) broken(rule);
}

}  // namespace tactus::protocols
