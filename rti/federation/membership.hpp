// Who has joined, over which connection, and how far each has come. It decides who is let in.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>
#include <string>
#include <vector>

#include "protocols/messages/ending.hpp"
#include "protocols/wire/server.hpp"
#include "rti/federation/roster.hpp"

namespace tactus::rti {

std::optional<std::string> objection_to_version(const protocols::Hello& hello);

class Membership {
 public:
  enum class Stage : std::uint8_t { absent, joined, declared, left };

  struct Member {
    Stage stage = Stage::absent;
    wire::Peer peer{};
    bool claimed = false;  // By a launcher.
    bool hla = false;      // It counts as having left as soon as it has come.
    bool exited = false;
    bool started = false;    // It has been sent its start.
    bool dismissed = false;  // It left with no farewell, and nothing that it does matters any more.
    std::uint32_t restarts = 0;
    protocols::Farewell farewell;

    // It has resigned, and will say farewell again.
    bool has_actions_left() const { return farewell.last_action != protocols::kBeforeTime; }
  };

  // Only a hello that brings `token` is admitted.
  Membership(const Roster& roster, std::string token);

  // Why not, if it is refused. A refusal changes nothing.
  std::optional<std::string> admit(wire::Peer peer, const protocols::Hello& hello);

  // The same, whatever its name.
  std::optional<std::string> objection_to_origin(const protocols::Hello& hello) const;

  std::optional<Rank> rank_of(wire::Peer peer) const;
  Member& operator[](Rank rank) { return members_[rank]; }
  const Member& operator[](Rank rank) const { return members_[rank]; }

  void advance(Rank rank, Stage stage);
  // Its process has gone, and another may take its name. One that had started stays so.
  void vacate(Rank rank);
  // Whether all that do not join late have declared.
  bool ready_to_start() const { return undeclared_ == 0; }
  bool anyone_present() const { return present_ > 0; }
  // Those that have joined and not left.
  std::vector<Rank> present() const;
  // Those that the start still waits for. The SDK of a stdio federate joins before its program is
  // even started, so that one counts only once the program has answered.
  std::vector<Rank> missing() const;

  // The launchers that have not been released, and the processes of each.
  using Launchers = absl::flat_hash_map<wire::Peer, std::vector<Rank>>;
  Launchers& launchers() { return launchers_; }

 private:
  std::optional<std::string> objection(const protocols::Hello& hello) const;

  const Roster& roster_;
  std::string token_;
  std::vector<Member> members_;
  absl::flat_hash_map<wire::Peer, Rank> ranks_;
  Launchers launchers_;
  std::size_t undeclared_ = 0;
  std::size_t present_ = 0;
};

}  // namespace tactus::rti
