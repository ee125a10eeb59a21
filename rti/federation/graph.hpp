// Who sends to whom, federate by federate, as far as the file tells.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "rti/federation/federation.hpp"

namespace tactus::rti {

struct Edge {
  std::size_t from = 0;  // Places among the federates.
  std::size_t to = 0;
  protocols::Ticks lookahead{0};  // With the link's delay.
  std::set<std::string> topics{};
};

// In the order of their ends.
std::vector<Edge> edges_of(const Federation& federation);

// By federate: a number that those share who can all reach each other.
std::vector<std::size_t> find_components(std::size_t federates, const std::vector<Edge>& edges);

// For Graphviz.
std::string to_dot(const Federation& federation);

}  // namespace tactus::rti
