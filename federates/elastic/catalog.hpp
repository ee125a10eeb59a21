// The workloads of Srinivasan and Reynolds, "Elastic Time". It needs no SDK.
//
// Each comment says what is the paper's and what is ours. All topologies are ours, drawn to fit the
// paper's text and not its figure 9. Where the paper gives only a mean cost for an event, the cost
// is exponential; where it gives no timestamp increment, that is exponential with a mean of 1 s.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "workload.hpp"

namespace elastic {

// A row of the paper's Table III. `ab` is the probability that a worker of set A sends to set B.
struct GridCase {
  std::string_view name;
  double aa, ab, ba, bb;
  double least_a, most_a, least_b, most_b;  // The bounds of each set's increments.
};

inline constexpr std::array<GridCase, 5> kGridCases{{
    {"I-0.2", 0.2, 0.2, 0.2, 0.2, 0.1, 100, 0.1, 100},
    {"I-0.4", 0.4, 0.4, 0.4, 0.4, 0.1, 100, 0.1, 100},
    {"II-left", 0.1, 0.6, 0.6, 0.1, 0.1, 100, 0.1, 100},
    {"II-right", 0.6, 0.1, 0.1, 0.6, 0.1, 100, 0.1, 100},
    {"III", 0.2, 0.6, 0.6, 0.2, 100, 200, 900, 1000},
}};

struct Options {
  std::uint32_t chase_lps = 8;  // With the source. At least 3.
  GridCase grid_case = kGridCases[0];
};

namespace detail {

inline constexpr double kSaveWork = 25e-6;  // The paper's, for all workloads.

// The LPs from `first` to `last`, which together get a share of an LP's messages.
struct Share {
  std::uint32_t first, last;
  double probability;
};

// Spreads each share evenly over its LPs, less the sender.
inline std::vector<Route> routes(std::uint32_t from, const std::vector<Share>& shares) {
  std::vector<Route> all;
  for (const auto& [first, last, probability] : shares) {
    const std::uint32_t receivers = last - first + (first <= from && from <= last ? 0 : 1);
    for (std::uint32_t to = first; to <= last; ++to) {
      if (to != from) all.push_back({to, probability / receivers});
    }
  }
  return all;
}

inline Role role(Kind kind, std::vector<Route> routes, Duration work,
                 Duration increment = Duration::exponential(1)) {
  return {kind, std::move(routes), increment, {{1, work}}};
}

// The paper's: a torus of 4 LPs, and a population of 25. Ours: that is 25 for each LP, and the two
// neighbours are equally likely.
inline Workload torus(double work) {
  Workload workload{{}, kSaveWork};
  for (std::uint32_t lp = 0; lp < 4; ++lp) {
    workload.roles.push_back(
        role(Kind::relay, {{lp ^ 1U, 0.5}, {lp ^ 2U, 0.5}}, Duration::exponential(work)));
    workload.roles.back().jobs = 25;
  }
  return workload;
}

// The paper's: 100 us an event, a message after each, and a bias between LPs 0 and 3 and LPs 1
// and 2. Ours: all send to all, so that LPs 1 and 2 get three quarters of the events.
inline Workload msg_bias(const Options&) {
  Workload workload = torus(100e-6);
  workload.roles[0].routes = {{1, 0.45}, {2, 0.45}, {3, 0.1}};
  workload.roles[1].routes = {{0, 0.15}, {2, 0.7}, {3, 0.15}};
  workload.roles[2].routes = {{0, 0.15}, {1, 0.7}, {3, 0.15}};
  workload.roles[3].routes = {{0, 0.1}, {1, 0.45}, {2, 0.45}};
  return workload;
}

// The paper's: 1 ms an event, and a mean of five local events between messages. Ours: their number
// is geometric.
inline Workload lgrain(const Options&) {
  Workload workload = torus(1e-3);
  for (Role& each : workload.roles) each.stay = 5.0 / 6;
  return workload;
}

// The paper's: 10 events of 1 ms, then 100 of 100 us. Ours: all LPs start with the slow phase.
inline Workload phases_msg(const Options&) {
  Workload workload = torus(100e-6);
  for (Role& each : workload.roles) {
    each.phases = {{10, Duration::exponential(1e-3)}, {100, Duration::exponential(100e-6)}};
  }
  return workload;
}

// The paper's: like MSG-BIAS, but biased by the cost of events. Ours: the torus, and LPs 1 and 2
// are three times as slow.
inline Workload asym(const Options&) {
  Workload workload = torus(100e-6);
  workload.roles[1].phases = workload.roles[2].phases = {{1, Duration::exponential(300e-6)}};
  return workload;
}

// The paper's: LPs 0 and 1 echo one message, which starts at LP 0, and LP 2 gets what they send in
// error. Ours: the unit u is 1 s.
inline Workload echoing_pair(Duration work) {
  Workload workload{{}, kSaveWork};
  for (std::uint32_t lp = 0; lp < 2; ++lp) {
    workload.roles.push_back(role(Kind::echo, {{1 - lp, 1}}, work, Duration::exactly(1)));
    workload.roles.back().bystander = 2;
  }
  workload.roles[0].jobs = 1;
  return workload;
}

// The paper's: 4 LPs, and 100 us an event. Ours: that cost is exact, the timers are those of
// EchoSystem, and LP 2 passes its jobs to LP 3.
inline Workload echo(const Options&) {
  const Duration work = Duration::exactly(100e-6);
  Workload workload = echoing_pair(work);
  workload.roles.push_back(role(Kind::relay, {{3, 1}}, work, Duration::exactly(1)));
  workload.roles.push_back(role(Kind::sink, {}, work));
  return workload;
}

// The paper's (EchoSystem, section 5.3.1): each event of A and B costs one unit of real time, and
// those of C cost nothing. Ours: that unit is 1 ms.
inline Workload echo_system(const Options&) {
  Workload workload = echoing_pair(Duration::exactly(1e-3));
  workload.roles.emplace_back();
  return workload;
}

// The paper's: five jobs go round a ring at 100 us an event, and LP 0 sends to LP 1 at 10 ms an
// event. Ours: it does so every 5 s on average, so that it lags; LP 1 consumes what it sends; the
// jobs start evenly spaced.
inline Workload chase(const Options& options) {
  const std::uint32_t ring = options.chase_lps - 1;
  Workload workload{{}, kSaveWork};
  workload.roles.push_back(
      role(Kind::signal_source, {{1, 1}}, Duration::exponential(10e-3), Duration::exponential(5)));
  for (std::uint32_t lp = 1; lp <= ring; ++lp) {
    workload.roles.push_back(
        role(Kind::relay, {{lp % ring + 1, 1}}, Duration::exponential(100e-6)));
  }
  for (std::uint32_t job = 0; job < 5; ++job) ++workload.roles[1 + job * ring / 5].jobs;
  return workload;
}

// The paper's: 21 LPs, with sources and feedback, and not strongly connected. Ours: two sources,
// which each feed half of the first of three stages of six gates, and a sink. A gate sends one job
// in five round its own stage, and the rest to two gates of the next. An event costs 100 us.
inline Workload logic_nw(const Options&) {
  constexpr std::uint32_t kWidth = 6;
  constexpr std::uint32_t kSink = 20;
  const Duration work = Duration::exponential(100e-6);
  Workload workload{{}, kSaveWork};
  workload.roles.push_back(role(Kind::job_source, routes(0, {{2, 4, 1}}), work));
  workload.roles.push_back(role(Kind::job_source, routes(1, {{5, 7, 1}}), work));
  for (std::uint32_t first = 2; first < kSink; first += kWidth) {
    for (std::uint32_t gate = first; gate < first + kWidth; ++gate) {
      const std::uint32_t beside = first + (gate - first + 1) % kWidth;
      std::vector<Route> out{{beside, 0.2}, {gate + kWidth, 0.4}, {beside + kWidth, 0.4}};
      if (first + kWidth == kSink) out = {{beside, 0.2}, {kSink, 0.8}};
      workload.roles.push_back(role(Kind::relay, std::move(out), work));
    }
  }
  workload.roles.push_back(role(Kind::sink, {}, work));
  return workload;
}

// The paper's: a source that sends to any worker, two workers in set A and six in set B, a sink,
// Table III, and 1.5 ms an event within a band of 10%. Ours: the band is 10% each way, increments
// are in seconds, the source has those of set A, and what goes to neither set goes to the sink.
inline Workload pgrid(const Options& options) {
  const GridCase& row = options.grid_case;
  const Duration work = Duration::uniform(1.35e-3, 1.65e-3);
  const Duration increment_a = Duration::uniform(row.least_a, row.most_a);
  const Duration increment_b = Duration::uniform(row.least_b, row.most_b);
  Workload workload{{}, kSaveWork};
  workload.roles.push_back(role(Kind::job_source, routes(0, {{1, 8, 1}}), work, increment_a));
  for (std::uint32_t lp = 1; lp <= 8; ++lp) {
    const bool in_a = lp <= 2;
    const double to_a = in_a ? row.aa : row.ba;
    const double to_b = in_a ? row.ab : row.bb;
    workload.roles.push_back(role(Kind::relay,
                                  routes(lp, {{1, 2, to_a}, {3, 8, to_b}, {9, 9, 1 - to_a - to_b}}),
                                  work, in_a ? increment_a : increment_b));
  }
  workload.roles.push_back(role(Kind::sink, {}, work));
  return workload;
}

}  // namespace detail

struct Entry {
  std::string_view name;
  Workload (*make)(const Options&);
};

inline constexpr std::array<Entry, 9> kCatalog{{
    {"msg-bias", detail::msg_bias},
    {"lgrain", detail::lgrain},
    {"echo", detail::echo},
    {"phases-msg", detail::phases_msg},
    {"asym", detail::asym},
    {"chase", detail::chase},
    {"logic-nw", detail::logic_nw},
    {"pgrid", detail::pgrid},
    {"echo-system", detail::echo_system},
}};

// Nothing if no workload has that name.
inline std::optional<Workload> make_workload(std::string_view name, const Options& options = {}) {
  for (const Entry& entry : kCatalog) {
    if (entry.name == name) return entry.make(options);
  }
  return std::nullopt;
}

}  // namespace elastic
