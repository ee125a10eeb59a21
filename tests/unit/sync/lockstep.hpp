// Runs a small federation of programs on the real coordinator and engines, and counts its messages.
// All run until they must wait before the RTI decides, so the counts can be worked out by hand.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "protocols/engine/engine.hpp"
#include "protocols/sync/settings.hpp"

namespace tactus::protocols {

struct Call {
  Engine& engine;
  std::span<const Target> successors;
  std::int64_t now = 0;
  std::int64_t next = 0;  // Its next time with work.
};

// It has no state, so it can roll back.
struct Member {
  std::int64_t lookahead = 1;
  std::vector<Rank> successors;  // Sorted.
  // Whether it wakes at a time. Events wake it too.
  std::function<bool(std::int64_t)> has_work = [](std::int64_t) { return true; };
  std::function<void(const Call&)> behave = [](const Call&) {};
  bool stalled = false;  // It never gets through its start-up.
};

struct Plan {
  std::vector<Member> members;
  SyncSettings settings{};
  std::int64_t ticks = 100;  // The run covers the times below this.
  bool direct = false;       // Links are direct even if the protocol does not need it.
  std::optional<std::size_t> shared_cores{};
  std::function<void(Request&)> on_its_way = [](Request&) {};
};

// Each member sends to the next, and has work at every tick.
Plan ring(Rank size, std::int64_t lookahead);

struct Counts {
  bool ended = false;
  // By rank.
  std::vector<int> grants;
  std::vector<int> calls;

  int calls_in_series = 0;   // How long the run takes with a core for each member.
  int control_messages = 0;  // Grants and requests, but for each member's first request.
  int events_through_rti = 0;
  int anti_messages = 0;
  std::uint64_t null_messages = 0;
  std::uint64_t delivered = 0;
  std::uint64_t rolled_back = 0;
  std::map<std::string, std::uint64_t> counters;
  Seconds coordinator_seconds = 0;  // For benchmarks.
};

// Until the run ends or nothing moves.
Counts run(const std::string& sync, const Plan& plan);

}  // namespace tactus::protocols
