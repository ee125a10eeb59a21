// What a deployment consists of, whichever scheduler it is written for.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "rti/federation/roster.hpp"

namespace tactus::rti {

struct Plan {
  // Runs `tactus join`.
  struct Container {
    std::string label;  // Unique, and fit for a host's name.
    std::string joins;  // A federate, or one of its processes.
    std::string federate;
    std::string image;
    std::uint32_t restarts = 0;
  };

  static constexpr int kPort = 5555;
  static constexpr const char* kRti = "rti";  // Its label.

  std::string label;  // Of the federation.
  std::filesystem::path out;
  std::filesystem::path shared;  // The folder that containers see. It holds the file.
  std::filesystem::path file;    // From `shared`.
  std::string image;
  std::vector<std::string> settings;  // Words for every command.
  bool digest = false;
  std::uint32_t restarts = 0;  // Of the RTI.
  std::vector<Container> containers;

  void add_containers(const Roster& roster, bool per_process);

  // The arguments of `tactus`, for containers that see `shared` at `folder`.
  std::vector<std::string> words_of_rti(const std::filesystem::path& folder,
                                        const std::string& key) const;
  std::vector<std::string> words_of(const Container& container, const std::filesystem::path& folder,
                                    const std::string& host, const std::string& key) const;
};

// Lower-case letters, digits and hyphens, with a letter first, and at most 28 of them.
std::string label_for(const std::string& name);

// Whether `path` is `folder` or lies in it. Both are absolute and normal.
bool is_within(const std::filesystem::path& path, const std::filesystem::path& folder);

}  // namespace tactus::rti
