// The command line of `tactus`, read.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "rti/federation/reader.hpp"

namespace tactus::rti {

struct Options {
  enum class Verb : std::uint8_t { run, rti, join, check, verify };

  Verb verb = Verb::run;
  std::filesystem::path file;
  std::vector<Override> overrides;
  std::filesystem::path out;
  bool digest = false;
  bool json = false;
  std::string address;   // --listen or --rti.
  std::string federate;  // For `join`.
};

// None if it has printed the help or the version. Throws Mistake.
std::optional<Options> read_options(int count, const char* const* words);

}  // namespace tactus::rti
