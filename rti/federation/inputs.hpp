// Reads a federate's `inputs`, and checks each source against the federates of the file.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rti/federation/federation.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {

// Who can be a source. What a mistake has left unknown is not held against an input.
struct Publishers {
  std::map<std::string, std::optional<std::uint32_t>> counts;
  bool complete = true;  // Whether each federate's name could be read.
};

// Fills in the inputs of each process of `federate`.
void read_inputs(const Section& federate, const Publishers& publishers,
                 std::vector<Process>& processes);

// Reads FEDERATE.TOPIC or FEDERATE[INDEX].TOPIC.
std::optional<Source> parse_source(std::string_view text);

}  // namespace tactus::rti
