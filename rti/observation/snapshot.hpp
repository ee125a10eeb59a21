// A run at one moment, as `tactus status` shows it. docs/observing.md describes its JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rti/observation/profile.hpp"

namespace tactus::rti {

// Simulated times are in seconds.
struct Snapshot {
  struct Process {
    std::string name;
    std::string state;
    double seconds = 0;  // Since it last spoke or was let go.
    std::optional<double> time{};
    std::optional<double> next{};
    double lookahead = 0;
    std::uint64_t queued = 0;
    std::uint64_t inbound = 0;
    std::uint64_t calls = 0;
    std::uint64_t rolled_back = 0;
    double computing_seconds = 0;
    std::optional<std::size_t> waits_for{};  // A place among the processes.
    std::optional<double> link_lookahead{};  // None if it waits for that one by no link.
  };

  std::string federation;
  std::string state;
  std::string sync;
  double time = 0;
  std::optional<double> until;
  std::optional<double> pause;
  std::vector<std::string> holding;  // The conditions that have led to that.
  double wall_seconds = 0;
  double standstill_seconds = 0;
  std::string awaited;  // Follows "waiting for".
  std::vector<Process> processes;
  std::vector<std::size_t> holders;
  std::optional<Profile> profile;

  // From the furthest of those that wait, down to the holder.
  std::vector<std::size_t> chain() const;
  // What a member of the chain does, as a sentence.
  std::string sentence_on(std::size_t place) const;
};

std::string to_json(const Snapshot& snapshot);

// These take that JSON.
std::string status_table(const std::string& json);
std::string status_line(const std::string& json);
std::string prometheus_metrics(const std::string& json);

}  // namespace tactus::rti
