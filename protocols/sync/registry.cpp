#include "protocols/sync/registry.hpp"

namespace tactus::protocols {
std::vector<std::string> protocol_names() {
  return {"sequential", "piggyback", "lookahead", "timewarp"};
}
}  // namespace tactus::protocols
