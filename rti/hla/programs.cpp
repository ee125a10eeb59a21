#include "rti/hla/programs.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using protocols::hla::Act;
using protocols::hla::Verb;

// A program may never take part in time, or may first wait for one that stands at the gate.
constexpr auto kLongestWaitAtGate = 3s;
constexpr std::size_t kMostDoubts = 5;

bool needs_time(const Act& act) {
  const bool is_message = act.verb >= Verb::update && act.verb <= Verb::delete_object;
  return act.verb == Verb::advance || (is_message && act.number != 0);
}

std::string list_of(const std::set<std::string>& names) {
  return fmt::format(R"(HLA federate{} "{}")", names.size() > 1 ? "s" : "",
                     fmt::join(names, "\", \""));
}

}  // namespace

HlaPrograms::HlaPrograms(const Roster& roster, wire::Server& server)
    : roster_(roster),
      saves_(roster.federation().folder / "saves"),
      gateway_(roster.federation(), saves_),
      desk_(server, gateway_.host()) {}

void HlaPrograms::admit(wire::Peer peer, Rank rank) {
  programs_[rank].finished = false;
  lines_[peer].rank = rank;
  desk_.admit(peer);
  gateway_.host().flow().set_limit(
      static_cast<protocols::hla::Connection>(peer),
      protocols::most_held(roster_[rank].federate.optimism.memory_limit));
}

std::optional<Rank> HlaPrograms::rank_of(wire::Peer peer) const {
  return desk_.serves(peer) ? std::optional(lines_.at(peer).rank) : std::nullopt;
}

void HlaPrograms::take(wire::Peer peer, protocols::Message message) {
  Line& line = lines_.at(peer);
  if (auto* acts = std::get_if<protocols::hla::Acts>(&message)) {
    for (Act& act : acts->all) {
      if (act.verb != Verb::join) continue;
      programs_[line.rank].at_gate = false;  // It may have resigned before.
      if (act.values.empty() || !(*act.values.begin()).bytes.empty()) continue;
      // One that joins with no name of its own gets its process's.
      protocols::hla::Values values;
      values.add(0, roster_[line.rank].process.name);
      values.packed.append(act.values.packed, protocols::hla::Values::kHeader);
      const auto is_sibling = [&](const auto& each) {
        return each.second.rank == line.rank && desk_.serves(each.first);
      };
      if (std::ranges::count_if(lines_, is_sibling) == 1) act.values = std::move(values);
    }
  }
  line.held.push_back(std::move(message));
  pass_on(peer, line);
}

void HlaPrograms::pass_on(wire::Peer peer, Line& line) {
  for (; !line.held.empty() && desk_.serves(peer); line.held.pop_front()) {
    auto* acts = std::get_if<protocols::hla::Acts>(&line.held.front());
    if (acts != nullptr && !serving_) return;
    if (acts != nullptr && !open_) {
      const bool stops = std::ranges::any_of(acts->all, needs_time);
      if (stops || std::ranges::count(acts->all, Verb::resign, &Act::verb) > 0)
        programs_[line.rank].at_gate = true;
      if (stops && !waited_since_) waited_since_ = Clock::now();
      if (stops) return;
    }
    desk_.take(peer, std::move(line.held.front()));
  }
}

void HlaPrograms::try_gate() {
  if (open_ || !gateway_.started()) return;
  std::vector<Rank> missing;
  for (const auto& [rank, program] : programs_) {
    if (!program.at_gate && !program.finished) missing.push_back(rank);
  }
  open_ = missing.empty() || (waited_since_ && Clock::now() - *waited_since_ > kLongestWaitAtGate);
  if (open_) late_ = missing;
  if (std::exchange(serving_, true) && !open_) return;
  for (auto& [peer, line] : lines_) pass_on(peer, line);
}

void HlaPrograms::finish(Rank rank) {
  programs_[rank].finished = true;
  for (const auto& [peer, line] : lines_) {
    if (line.rank != rank) continue;
    // Its last calls may never have left its process, or may still be on their way.
    if (desk_.is_joined(peer)) vanished_.insert(rank);
    desk_.dismiss(peer, "its process has ended");
  }
}

bool HlaPrograms::is_connected(Rank rank) const {
  return std::ranges::any_of(lines_, [&](const auto& each) {
    return each.second.rank == rank && desk_.serves(each.first);
  });
}

std::vector<Rank> HlaPrograms::unfinished() const {
  std::vector<Rank> ranks;
  for (const auto& [rank, program] : programs_) {
    if (!program.finished) ranks.push_back(rank);
  }
  return ranks;
}

// One that is lost while joined keeps its place, and so holds time back, until the cause is known.
std::vector<std::pair<Rank, bool>> HlaPrograms::find_lost() {
  std::vector<std::pair<Rank, bool>> lost;
  for (const wire::Peer peer : desk_.find_lost()) {
    lost.emplace_back(lines_.at(peer).rank, desk_.is_joined(peer));
    if (!lost.back().second) desk_.dismiss(peer, "its connection has closed");
  }
  return lost;
}

std::optional<protocols::Message> HlaPrograms::settle() {
  try_gate();
  gateway_.set_limit();
  desk_.settle();
  return gateway_.report(
      std::ranges::all_of(programs_, [](const auto& each) { return each.second.finished; }));
}

void HlaPrograms::dismiss_all(const std::string& cause) { desk_.dismiss_all(cause); }

Rank HlaPrograms::rank_at(protocols::hla::Connection connection) const {
  return lines_.at(static_cast<wire::Peer>(connection)).rank;
}

// A laggard that waits for a receiver to take its messages is not to blame.
Holders HlaPrograms::holders() {
  protocols::hla::Host& host = gateway_.host();
  std::set<Rank> ranks;
  std::set<std::string> to_advance;
  std::set<std::string> to_read;
  for (const protocols::hla::Member* laggard : gateway_.laggards()) {
    const protocols::hla::Member* holder = laggard;
    if (const auto receiver = host.flow().awaited_by(laggard->connection))
      holder = host.only_execution()->member_at(*receiver);
    if (holder == nullptr) continue;
    (holder == laggard ? to_advance : to_read).insert(holder->name);
    ranks.insert(rank_at(holder->connection));
  }
  if (ranks.empty()) return {unfinished(), roster_.list(unfinished()) + " to go on or exit"};
  std::erase_if(to_advance, [&](const std::string& name) { return to_read.contains(name); });
  std::vector<std::string> parts;
  if (!to_advance.empty()) parts.push_back(list_of(to_advance) + " to advance");
  if (!to_read.empty()) parts.push_back(list_of(to_read) + " to take a backlog of messages");
  return {{ranks.begin(), ranks.end()}, fmt::format("{}", fmt::join(parts, ", and for "))};
}

std::vector<std::string> HlaPrograms::doubts() const {
  std::vector<std::string> all(gateway_.doubts().begin(), gateway_.doubts().end());
  if (all.size() > kMostDoubts) {
    all.resize(kMostDoubts);
    all.emplace_back("and more of the kind");
  }
  if (!late_.empty()) all.push_back("HLA time started without " + roster_.list(late_));
  if (!vanished_.empty())
    all.push_back(roster_.list({vanished_.begin(), vanished_.end()}) + " exited without resigning");
  return all;
}

}  // namespace tactus::rti
