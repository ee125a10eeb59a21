// Counts of the rare things that runs have been through, to show that the test reaches them.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace tactus::simulation {

class Sightings {
 public:
  using Counts = std::map<std::string, std::uint64_t, std::less<>>;

  void note(std::string_view what, bool happened = true) {
    if (!happened) return;
    const auto found = counts_.find(what);
    ++(found != counts_.end() ? found->second : counts_[std::string(what)]);
  }

  const Counts& counts() const { return counts_; }

 private:
  Counts counts_;
};

}  // namespace tactus::simulation
