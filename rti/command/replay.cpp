#include "rti/command/verbs.hpp"
namespace tactus::rti {
int replay(const Options&) { throw std::runtime_error("PLACEHOLDER"); }
}  // namespace tactus::rti
