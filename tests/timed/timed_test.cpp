// What Srinivasan and Reynolds, "Elastic Time", prove and claim of waiting, on a virtual clock.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "federates/elastic/catalog.hpp"
#include "tests/timed/run.hpp"

namespace tactus::timed {
namespace {

using elastic::Duration;
using elastic::Workload;

constexpr Seconds kExact = 1e-12;

// Every run that goes through here must give the answer of `sequential`.
Result checked(const Workload& workload, const Machine& machine, const Options& options) {
  const Result reference =
      run(workload, kIdeal, {.sync = "sequential", .seed = options.seed, .until = options.until});
  Result result = run(workload, machine, options);
  EXPECT_TRUE(result.finished);
  EXPECT_GT(reference.committed, 0U);
  EXPECT_EQ(result.committed, reference.committed);
  EXPECT_EQ(result.checksum, reference.checksum);
  return result;
}

Workload named(std::string_view name) { return elastic::make_workload(name).value(); }

Options fixed(double scale, double until) {
  return {.sync = "elastic", .elastic_scale = scale, .until = until};
}

constexpr Seconds kUnit = 1e-3;  // A call of A or B in EchoSystem.
constexpr std::size_t kMessages = 30;

// When GVT passes each message, in units. The n-th is handled at the simulated time n - 1.
std::vector<double> echo_system(const char* sync) {
  Machine machine = kIdeal;
  machine.anti_message = kUnit;
  std::vector<double> units;
  const auto note = [&](Seconds wall, double gvt) {
    while (units.size() < kMessages && gvt > static_cast<double>(units.size()))
      units.push_back(wall / kUnit);
    return false;
  };
  // No LP speculates past `until`, so that lies beyond the furthest that one gets meanwhile.
  checked(named("echo-system"), machine,
          {.sync = sync,
           .optimism = {.checkpoint_interval = 1},
           .until = 4 * kMessages,
           .gives_up = note});
  return units;
}

TEST(Theorem1, TimeWarpTakesQuadraticTimeForEchoSystem) {
  const auto units = echo_system("timewarp");
  for (std::size_t n = 1; n <= kMessages; ++n) {
    EXPECT_DOUBLE_EQ(units.at(n - 1), n * (n + 1) / 2.0) << "n = " << n;
  }
}

TEST(Theorem2, ZetaTakesLinearTimeForEchoSystem) {
  const auto units = echo_system("zeta");
  for (std::size_t n = 1; n <= kMessages; ++n) {
    EXPECT_DOUBLE_EQ(units.at(n - 1), 2.0 * n - 1) << "n = " << n;
  }
}

TEST(Scale, ZeroIsTimeWarp) {
  for (const Machine& machine : {kOurs, kPaper}) {
    const Result warp = checked(named("msg-bias"), machine, {.sync = "timewarp", .until = 50});
    const Result slack = checked(named("msg-bias"), machine, fixed(0, 50));
    EXPECT_EQ(slack.paused, 0);
    EXPECT_GT(warp.rolled_back, warp.committed / 10);
    EXPECT_NEAR(slack.rolled_back, warp.rolled_back, 0.2 * warp.rolled_back);
  }
}

TEST(Scale, AGreaterOneRollsBackLessAndAHugeOneStillFinishes) {
  for (const Machine& machine : {kOurs, kPaper}) {
    Result last = checked(named("msg-bias"), machine, fixed(0, 50));
    for (const double scale : {1e-3, 1e-2, 1e-1, 1e6}) {
      const Result result = checked(named("msg-bias"), machine, fixed(scale, 50));
      EXPECT_LT(result.rolled_back, last.rolled_back) << "s = " << scale;
      EXPECT_GT(result.paused, 0);
      last = result;
    }
    EXPECT_LT(last.share_undone(), 0.001);
  }
}

// It has a call every `period`, which sends `to` a job for one period later.
elastic::Role source(std::uint32_t to, double period, Seconds work) {
  return {elastic::Kind::job_source,
          {{to, 1}},
          Duration::exactly(period),
          {{1, Duration::exactly(work)}}};
}

// When the last LP first begins a call at `time`.
Seconds first_call_at(double time, const Workload& workload, Options options) {
  Seconds found = -1;
  options.on_call = [&](Seconds wall, std::uint32_t lp, double at) {
    if (lp + 1 == workload.lps() && at == time && found < 0) found = wall;
  };
  checked(workload, kIdeal, options);
  return found;
}

// LP 1 holds the minimum future time at 1. With s = 1 ms, LP 3 runs its call at 100 after 99 ms,
// and pauses again. At 150 ms it gets an event from LP 0, for twice that one's period.
Workload interrupted_pause(double period) {
  return {{source(3, period, 0.15), source(3, 1, 1), {}, source(2, 100, 0)}};
}

TEST(Pause, AStragglerAbortsIt) {
  EXPECT_NEAR(first_call_at(100, interrupted_pause(45), fixed(1e-3, 200)), 0.099, kExact);
  // The error potential of 89 would have it wait until 188 ms.
  EXPECT_NEAR(first_call_at(90, interrupted_pause(45), fixed(1e-3, 200)), 0.15, kExact);
}

TEST(Pause, AnotherEventOnlyShortensItAndTheTimerRunsOn) {
  EXPECT_NEAR(first_call_at(110, interrupted_pause(55), fixed(1e-3, 200)), 0.099 + 0.109, kExact);
}

// LP 2 would wait 40 s for its call at 100, but after 5 ms LP 0 has gone from 60 to 120.
TEST(Pause, EndsWhenTheErrorPotentialFallsToZero) {
  const Workload workload{{source(2, 60, 5e-3), {}, source(1, 100, 0)}};
  EXPECT_NEAR(first_call_at(100, workload, fixed(1, 110)), 5e-3, kExact);
  EXPECT_NEAR(checked(workload, kIdeal, fixed(1, 110)).paused_by_lp[2], 5e-3, kExact);
}

// LPs 1 and 3 are alike, but the slow LP 0 has a path only to the first. ZETA goes by GVT.
TEST(Pause, IsOnlyForThoseThatTheSlowLpCanReach) {
  const Workload workload{{source(1, 1, 10e-3), source(2, 1, 1e-3), {}, source(4, 1, 1e-3), {}}};
  const Result result = checked(workload, kIdeal, fixed(1, 50));
  EXPECT_GT(result.paused_by_lp[1], result.completion / 2);
  EXPECT_EQ(result.paused_by_lp[3], 0);
  EXPECT_EQ(result.paused_by_lp[4], 0);
  EXPECT_GT(checked(workload, kIdeal, {.sync = "zeta", .until = 50}).paused_by_lp[3], 0);
}

// A call needs a request. At worst that brings each of the 4 LPs a grant, which each answers.
TEST(Traffic, IsAtMostNineMessagesACallAmongFourLps) {
  for (const char* name : {"lgrain", "msg-bias", "asym", "phases-msg"}) {
    for (const double scale : {0.0, 1e-3, 1e-1, 1e6}) {
      const Result result = checked(named(name), kOurs, fixed(scale, 20));
      EXPECT_LE(result.control_messages, 9 * (result.committed + result.rolled_back))
          << name << ", s = " << scale;
    }
  }
}

double undone_for_each_committed(const Options& options) {
  const Result result = checked(named("echo"), kPaper, options);
  return static_cast<double>(result.rolled_back) / static_cast<double>(result.committed);
}

TEST(Echo, GrowsWithTheLengthUnderTimeWarp) {
  double last = 0;
  for (const double until : {25, 50, 100, 200}) {
    const double undone = undone_for_each_committed({.sync = "timewarp", .until = until});
    EXPECT_GT(undone, 1.5 * last) << "until " << until;
    last = undone;
  }
}

TEST(Echo, StopsGrowingAtTheMostCallsThatAnEngineKeeps) {
  const auto deepest_within = [](Seconds length) {
    const auto over = [length](Seconds wall, double) { return wall > length; };
    return run(named("echo"), kPaper, {.sync = "timewarp", .until = 1e6, .gives_up = over})
        .deepest_rollback;
  };
  constexpr std::uint64_t kMostCalls = 4096;
  EXPECT_LT(deepest_within(0.5), kMostCalls);
  EXPECT_EQ(deepest_within(5), kMostCalls);
}

// The message is back in under 5 ms. Meanwhile the k-th timer has an error potential of at least
// 2k - 1, so with s = 1 ms the pauses before k of them take k^2 ms.
TEST(Echo, DoesNotGrowUnderElasticTime) {
  for (const double until : {100, 6400}) {
    Options options = fixed(1e-3, until);
    options.optimism.checkpoint_interval = 1;
    const Result result = checked(named("echo"), kPaper, options);
    EXPECT_GT(result.rolled_back, 0U);
    EXPECT_LE(result.deepest_rollback, 2U) << "until " << until;
  }
}

TEST(Answer, IsThatOfSequentialForEveryWorkload) {
  const std::vector<protocols::Optimism> ways{
      {}, {.checkpoint_interval = 4, .lazy_cancellation = true}, {.risk = protocols::Ticks{0}}};
  for (const elastic::Entry& entry : elastic::kCatalog) {
    for (const char* sync : {"timewarp", "zeta", "elastic"}) {
      for (std::size_t way = 0; way < ways.size(); ++way) {
        SCOPED_TRACE(std::string(entry.name) + ", " + sync + ", way " + std::to_string(way));
        const double until = entry.name == "pgrid" ? 2000 : 12;
        for (const Machine& machine : {kOurs, kPaper}) {
          checked(entry.make({}), machine,
                  {.sync = sync, .optimism = ways[way], .seed = way + 1, .until = until});
        }
      }
    }
  }
}

TEST(Answer, AndItsTimingDependOnTheSeedAlone) {
  const auto with = [](std::uint64_t seed) {
    return checked(named("asym"), kPaper, {.sync = "elastic", .seed = seed, .until = 30});
  };
  EXPECT_TRUE(with(1) == with(1));
  EXPECT_NE(with(1).checksum, with(2).checksum);
}

}  // namespace
}  // namespace tactus::timed
