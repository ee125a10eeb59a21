// What a run has found, and its forms for people and for programs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "protocols/messages/ending.hpp"
#include "protocols/sync/statistics.hpp"
#include "protocols/termination/evaluator.hpp"
#include "protocols/time/resolution.hpp"
#include "rti/observation/profile.hpp"

namespace tactus::rti {

struct Result {
  struct Stats {
    std::uint64_t events = 0;
    std::uint64_t undelivered = 0;
    std::uint64_t rolled_back = 0;
    std::uint64_t control_messages = 0;
    double wall_seconds = 0;
    protocols::Counters more;  // The protocol's, and the like.

    protocols::Counters all() const;
  };

  struct Choice {
    protocols::Decimal time;
    std::string sync;
    std::string why;
  };

  protocols::Status status = protocols::Status::failed;
  protocols::Decimal time;
  std::vector<std::string> conditions;        // The names of those that hold.
  std::optional<protocols::Decimal> held_at;  // When they did, for a prospective stop.
  std::string date;  // Of `time`, in RFC 3339, if the run starts at a date.
  std::string sync;  // For "auto", its last choice.
  std::vector<std::pair<std::string, std::string>> federate_sync;  // Of those that have their own.
  std::vector<Choice> choices;
  std::vector<std::pair<std::string, protocols::Outcome>> measures;
  std::optional<std::uint64_t> digest;
  Stats stats;
  std::optional<Profile> profile;
  std::vector<std::string> warnings;
  std::size_t warnings_shown = 0;  // As the run began.
  bool overran = false;            // Some federate was left in a state past the stop.
  std::string unrepeatable;        // Why, if the result depends on the wall clock.

  std::string error;
  std::vector<std::string> dismissed;  // The processes whose exit nobody waits for.
  std::vector<std::string> cut_off;    // HLA programs that may exit as they like.
  std::vector<std::string> blamed;     // The processes whose logs tell more.
  bool mistake = false;                // The error is in the call or the file.
  bool unfit = false;             // The mistake is that the protocol cannot run the federation.
  bool stopped_by_order = false;  // A user has asked for it to be interrupted.
  int signal = 0;                 // The one that interrupted the run.

  static Result of_mistake(std::string error);

  void fail(std::string cause) {
    status = protocols::Status::failed;
    error = std::move(cause);
  }
  void note_unrepeatable(const std::string& why) {
    unrepeatable += (unrepeatable.empty() ? "" : "; ") + why;
  }

  bool finished() const { return status < protocols::Status::interrupted; }
  int exit_status() const;
};

std::string to_text(protocols::Status status);
std::string to_text(const protocols::Outcome& outcome);
std::string digest_text(std::uint64_t digest);
// Lines for a terminal. The error and the warnings are not among them.
std::string to_text(const Result& result);

// One line.
std::string to_json(const Result& result);
// For several runs of one federation, with how they differ if they do.
std::string to_json(const std::vector<Result>& runs, const std::string& error);
// For a file that was checked and not run.
std::string to_json_of_check(const std::vector<std::string>& warnings);

}  // namespace tactus::rti
