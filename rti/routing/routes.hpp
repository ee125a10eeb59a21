// Turns the file's `inputs` into a routing table for each process, and into the graph of links.
#pragma once

#include <string>
#include <vector>

#include "protocols/ledger/terms.hpp"
#include "protocols/messages/joining.hpp"
#include "rti/federation/census.hpp"

namespace tactus::rti {

// Senders address their own copies, so the RTI passes batches on without looking inside.
struct Routing {
  // By rank.
  std::vector<std::vector<std::string>> inputs;
  std::vector<std::vector<protocols::Route>> routes;
  std::vector<std::vector<protocols::Channel>> channels;
  std::vector<protocols::Terms> terms;
  std::vector<std::vector<protocols::Conversion>> conversions;

  std::vector<Unconfirmed> unconfirmed;
};

// Throws Mistake for an input or topic that nobody has declared, and for units that do not fit.
Routing make_routing(const Census& census);

}  // namespace tactus::rti
