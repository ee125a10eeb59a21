// Counts of the rare things that runs have been through, to show that the test reaches them.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace tactus::simulation {

class Sightings {
 public:
  void note(const std::string& what, bool happened = true) {
    if (happened) ++counts_[what];
  }

  const std::map<std::string, std::uint64_t>& counts() const { return counts_; }

 private:
  std::map<std::string, std::uint64_t> counts_;
};

}  // namespace tactus::simulation
