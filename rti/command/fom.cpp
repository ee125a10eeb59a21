// `tactus fom`.
#include "rti/command/verbs.hpp"

namespace tactus::rti {

int describe_fom(const Options& /*options*/) { return 1; }

}  // namespace tactus::rti
