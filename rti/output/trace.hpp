// A run's committed events as lines of text, in an order that every protocol shares.
#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "protocols/messages/running.hpp"
#include "protocols/time/resolution.hpp"

namespace tactus::rti {

class Trace {
 public:
  Trace(const std::filesystem::path& file, protocols::Resolution resolution);

  void add(std::vector<protocols::Delivery> deliveries);
  // Writes the events of the calls up to `time`, all of which must have been added. Throws if the
  // file cannot take them.
  void write_through(protocols::Ticks time, const std::vector<protocols::Kind>& kinds);

 private:
  std::filesystem::path path_;
  std::ofstream file_;
  protocols::Resolution resolution_;
  std::vector<protocols::Delivery> pending_;  // A heap.
};

// The first lines in which two traces differ. A trace that has ended gives an empty one.
std::optional<std::pair<std::string, std::string>> first_difference(const std::filesystem::path& a,
                                                                    const std::filesystem::path& b);

}  // namespace tactus::rti
