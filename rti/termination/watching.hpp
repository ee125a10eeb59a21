// Ties the names in the stop condition and the measures to what the federates have declared.
#pragma once

#include <vector>

#include "protocols/coordinator/monitor.hpp"
#include "rti/federation/census.hpp"

namespace tactus::rti {

std::string describe(const NamedExpression& named, const protocols::ExpressionError& error);

struct Watching {
  protocols::Monitor monitor;
  std::vector<protocols::Watch> watches;
  std::vector<Unconfirmed> unconfirmed;
};

// Throws Mistake for a name that nobody has declared, and for an expression that does not fit the
// number of instances.
Watching make_watching(const Census& census);

// The same before anything has joined, when only a stdio federate's kind is known for sure. Throws
// Mistake, and returns warnings for names that are close to a federate's.
std::vector<std::string> check_expressions(const Federation& federation);

}  // namespace tactus::rti
