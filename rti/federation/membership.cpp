#include "rti/federation/membership.hpp"

#include <fmt/core.h>

#include <utility>

namespace tactus::rti {

std::optional<std::string> objection_to_version(const protocols::Hello& hello) {
  if (hello.version == protocols::kWireVersion) return std::nullopt;
  return fmt::format("it speaks version {} of the wire, and this RTI version {}", hello.version,
                     protocols::kWireVersion);
}

Membership::Membership(const Roster& roster, std::string token)
    : roster_(roster), token_(std::move(token)), members_(roster.size()) {
  for (Rank rank = 0; rank < roster.size(); ++rank)
    undeclared_ += roster[rank].federate.joins_at ? 0 : 1;
}

std::optional<std::string> Membership::objection_to_origin(const protocols::Hello& hello) const {
  const std::string& federation = roster_.federation().name;
  if (auto reason = objection_to_version(hello)) return reason;
  if (!hello.federation.empty() && hello.federation != federation) {
    return fmt::format(R"(it belongs to federation "{}", and this is "{}")", hello.federation,
                       federation);
  }
  if (hello.token != token_) return "it was not started for this run";
  return std::nullopt;
}

std::optional<std::string> Membership::objection(const protocols::Hello& hello) const {
  if (auto reason = objection_to_origin(hello)) return reason;
  if (hello.hla && hello.names.empty())
    return "this RTI runs a federation file, so TACTUS_FEDERATE must name one of its federates";
  if (hello.names.empty() || (!hello.launcher && hello.names.size() > 1)) return "it has no name";
  for (const std::string& name : hello.names) {
    const auto ranks = roster_.find(name);
    if (ranks.empty()) return roster_.unknown(name);
    if (ranks.size() > 1 && !hello.launcher) {
      return fmt::format(R"(the federate has {0} processes. Join as one of "{1}[0]" to "{1}[{2}]")",
                         ranks.size(), name, ranks.size() - 1);
    }
    for (const Rank rank : ranks) {
      if (hello.hla && members_[rank].hla && !members_[rank].exited) continue;
      if (members_[rank].stage != Stage::absent || (hello.launcher && members_[rank].claimed)) {
        return fmt::format(R"(the name "{}" is taken)", roster_[rank].process.name);
      }
    }
  }
  return std::nullopt;
}

std::optional<std::string> Membership::admit(wire::Peer peer, const protocols::Hello& hello) {
  if (auto reason = objection(hello)) return reason;
  for (const std::string& name : hello.names) {
    for (const Rank rank : roster_.find(name)) {
      if (hello.launcher) {
        members_[rank].claimed = true;
        launchers_[peer].push_back(rank);
      } else if (hello.hla) {
        members_[rank].peer = peer;
        if (!std::exchange(members_[rank].hla, true)) advance(rank, Stage::joined);
      } else {
        members_[rank].peer = peer;
        ranks_[peer] = rank;
        advance(rank, Stage::joined);
      }
    }
  }
  return std::nullopt;
}

std::optional<Rank> Membership::rank_of(wire::Peer peer) const {
  const auto found = ranks_.find(peer);
  return found == ranks_.end() ? std::nullopt : std::optional(found->second);
}

void Membership::advance(Rank rank, Stage stage) {
  const Stage before = std::exchange(members_[rank].stage, stage);
  if (stage == Stage::joined) ++present_;
  if (stage == Stage::declared && !roster_[rank].federate.joins_at) --undeclared_;
  if (stage == Stage::left && before != Stage::absent) --present_;
}

void Membership::vacate(Rank rank) {
  Member& member = members_[rank];
  const Stage before = std::exchange(member.stage, Stage::absent);
  if (before == Stage::declared && !roster_[rank].federate.joins_at) ++undeclared_;
  if (before != Stage::absent) {
    --present_;
    ranks_.erase(member.peer);
  }
  member.exited = false;
  member.farewell = {};
}

std::vector<Rank> Membership::present() const {
  std::vector<Rank> ranks;
  for (Rank rank = 0; rank < members_.size(); ++rank) {
    const Stage stage = members_[rank].stage;
    if (stage == Stage::joined || stage == Stage::declared) ranks.push_back(rank);
  }
  return ranks;
}

std::vector<Rank> Membership::missing() const {
  std::vector<Rank> ranks;
  for (Rank rank = 0; rank < members_.size(); ++rank) {
    if (roster_[rank].federate.joins_at) continue;
    const bool stdio = roster_[rank].federate.kind == FederateKind::stdio;
    if (members_[rank].stage < (stdio ? Stage::declared : Stage::joined)) ranks.push_back(rank);
  }
  return ranks;
}

}  // namespace tactus::rti
