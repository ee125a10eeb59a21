// Collects what is wrong with a federation file, so that one run reports it all.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "rti/federation/federation.hpp"

namespace tactus::rti {

struct Place {
  Origin origin;
  std::uint64_t rank = 0;  // Rises through the file, and then through the overrides.
};

class Mistakes {
 public:
  void add(const Place& place, const std::string& cause);

  // Records that some mistake was taken for an attempt at `key`. Whatever follows from the absence
  // of that key is then no mistake of its own.
  void note_attempt(const std::string& key) { attempts_.insert(key); }
  bool attempted(const std::string& key) const { return attempts_.contains(key); }

  // Throws one Mistake with a line for each, in the order of their places.
  void throw_if_any() const;

 private:
  std::multimap<std::uint64_t, std::string> lines_;  // By rank.
  std::set<std::string> attempts_;
};

// "ORIGIN: cause", with control characters escaped so that it stays one line.
std::string mistake_line(std::string_view origin, std::string_view cause);

// `"a", "b" or "c"`.
std::string alternatives(const std::vector<std::string>& words);

}  // namespace tactus::rti
