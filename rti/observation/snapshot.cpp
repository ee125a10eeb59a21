#include "rti/observation/snapshot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rti/observation/json.hpp"

namespace tactus::rti {
namespace {

// More digits would claim more than sampling can tell.
double rounded(double share) { return std::round(share * 1000) / 1000; }

Json json_of(const Snapshot& snapshot, const Snapshot::Process& process) {
  const auto& awaited = process.waits_for;
  return {{"name", process.name},
          {"state", process.state},
          {"seconds", process.seconds},
          {"time", or_null(process.time)},
          {"next", or_null(process.next)},
          {"lookahead", process.lookahead},
          {"queued", process.queued},
          {"inbound", process.inbound},
          {"calls", process.calls},
          {"rolled_back", process.rolled_back},
          {"computing_seconds", process.computing_seconds},
          {"waits_for", awaited ? Json(snapshot.processes[*awaited].name) : Json()}};
}

}  // namespace

Json json_of(const Profile& profile) {
  Json json{{"seconds", profile.seconds}, {"federates", Json::array()}};
  for (const Profile::Process& each : profile.processes) {
    json["federates"].push_back({{"name", each.name},
                                 {"computing", rounded(each.computing)},
                                 {"rolled_back", rounded(each.rolled_back)},
                                 {"waiting", rounded(std::max(each.waiting(), 0.0))},
                                 {"critical", rounded(each.critical)}});
  }
  json["limiting_link"] = {};
  if (const auto& link = profile.limiting_link) {
    json["limiting_link"] = {{"from", link->from},
                             {"to", link->to},
                             {"lookahead", link->lookahead.seconds()},
                             {"blocked", rounded(link->blocked)},
                             {"to_blame", profile.link_is_to_blame()}};
  }
  json["best_speedup"] = or_null(profile.best_speedup());
  json["advice"] = profile.advice();
  return json;
}

std::vector<std::size_t> Snapshot::chain() const {
  if (holders.empty()) return {};
  const std::size_t holder = *std::ranges::max_element(
      holders, {}, [this](std::size_t each) { return processes[each].seconds; });
  std::vector<std::vector<std::size_t>> waiters(processes.size());
  for (std::size_t place = 0; place < processes.size(); ++place) {
    if (processes[place].waits_for) waiters[*processes[place].waits_for].push_back(place);
  }
  // Breadth first, so the last is the furthest.
  std::vector<std::size_t> found{holder};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const std::size_t waiter : waiters[found[next]]) {
      if (waiter != holder) found.push_back(waiter);
    }
  }
  std::vector<std::size_t> path{found.back()};
  while (path.back() != holder) path.push_back(*processes[path.back()].waits_for);
  return path;
}

std::string Snapshot::sentence_on(std::size_t place) const {
  const Process& process = processes[place];
  const std::string subject = '"' + process.name + '"';
  if (std::ranges::count(holders, place) > 0 || !process.waits_for) {
    return fmt::format("{} holds the run: it has been {} for {:.1f} s{}", subject, process.state,
                       process.seconds,
                       process.next ? fmt::format(", at {} s or later", *process.next) : "");
  }
  if (until && process.next && *process.next > *until && !process.link_lookahead) {
    return fmt::format(R"({} has reached the end, and has waited {:.1f} s for "{}")", subject,
                       process.seconds, processes[*process.waits_for].name);
  }
  return fmt::format(
      R"({}{} has waited {:.1f} s for "{}", {})", subject,
      process.time ? fmt::format(" at {} s", *process.time) : "", process.seconds,
      processes[*process.waits_for].name,
      process.link_lookahead
          ? fmt::format("whose link to it has a lookahead of {} s", *process.link_lookahead)
          : "so as not to get too far ahead");
}

std::string to_json(const Snapshot& snapshot) {
  Json json{{"federation", snapshot.federation},
            {"state", snapshot.state},
            {"sync", snapshot.sync},
            {"time", snapshot.time},
            {"until", or_null(snapshot.until)},
            {"pause", or_null(snapshot.pause)},
            {"holding", snapshot.holding},
            {"wall_seconds", snapshot.wall_seconds},
            {"standstill_seconds", snapshot.standstill_seconds},
            {"waiting_for", snapshot.awaited.empty() ? Json() : Json(snapshot.awaited)},
            {"federates", Json::array()},
            {"chain", Json::array()}};
  for (const Snapshot::Process& each : snapshot.processes)
    json["federates"].push_back(json_of(snapshot, each));
  for (const std::size_t place : snapshot.chain()) {
    json["chain"].push_back({{"name", snapshot.processes[place].name},
                             {"seconds", snapshot.processes[place].seconds},
                             {"text", snapshot.sentence_on(place)}});
  }
  if (snapshot.profile) json["profile"] = json_of(*snapshot.profile);
  return dump(json);
}

}  // namespace tactus::rti
