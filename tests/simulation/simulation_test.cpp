// Whole federations of the real state machines on a seeded fake network, each held against a plain
// simulator. TACTUS_SEED=N runs that seed alone, and TACTUS_SEEDS=N runs N seeds from the first.
#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>
#include <random>

#include "protocols/sync/registry.hpp"
#include "tests/simulation/comparison.hpp"
#include "tests/simulation/dice.hpp"
#include "tests/simulation/generator.hpp"

namespace tactus::simulation {
namespace {

constexpr std::uint64_t kUsualSeeds = 5000;
constexpr int kMostFindings = 10;

std::optional<std::uint64_t> setting(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : std::optional<std::uint64_t>(std::stoull(text));
}

TEST(Simulation, EveryProtocolGivesTheAnswerOfOneQueue) {
  const auto chosen = setting("TACTUS_SEED");
  const std::uint64_t first = chosen.value_or(1);
  const std::uint64_t seeds = setting("TACTUS_SEEDS").value_or(chosen ? 1 : kUsualSeeds);
  Sightings sightings;
  int findings = 0;
  for (std::uint64_t seed = first; seed - first < seeds; ++seed) {
    const auto finding = compare_runs(make_scenario(seed), sightings);
    if (!finding) continue;
    ADD_FAILURE() << finding->text;
    ASSERT_LT(++findings, kMostFindings) << "No more seeds are tried.";
  }

  for (const auto& [what, times] : sightings.counts()) std::cout << what << ": " << times << '\n';
  if (seeds < kUsualSeeds) return;
  for (const char* what : {"stopped",
                           "stopped at time 0",
                           "stopped by a formula",
                           "fetches",
                           "evaluations",
                           "evaluations_ahead",
                           "gave up",
                           "ran on to a prospective stop",
                           "until",
                           "quiescent",
                           "failed",
                           "model error",
                           "less than its lookahead",
                           "max_microsteps",
                           "resignation",
                           "overrun",
                           "empty process",
                           "sooner send within a group",
                           "timer cancelled at its own tag",
                           "rollback",
                           "anti-message",
                           "cancellation undone",
                           "rollback after a failure or resignation",
                           "backlog wait",
                           "history full",
                           "events forwarded",
                           "bulk forwarded",
                           "direct batch",
                           "null message",
                           "late join",
                           "pause",
                           "coasting",
                           "sends withheld",
                           "out of memory",
                           "run under mixed",
                           "auto chose elastic",
                           "auto chose yawns",
                           "created entity",
                           "refused by event-horizon",
                           "refused by null-messages",
                           "had promised none before",
                           "unless it got one",
                           "has no appointment",
                           "its appointment with the receiver",
                           "before its last or in the past",
                           "sends to nobody else"}) {
    EXPECT_TRUE(sightings.counts().contains(what)) << "No seed led to this: " << what;
  }
  for (const std::string& sync : protocols::protocol_names()) {
    EXPECT_GT(sightings.counts().at("run under " + sync), seeds / 4) << sync;
  }
}

// Heavy scenarios would take most of the time, so most of them give way to another.
Scenario mostly_light(std::uint64_t seed) {
  Scenario scenario = make_scenario(seed);
  while (scenario.heavy && seed % 6 != 0) scenario = make_scenario(Dice(scenario.seed).roll());
  scenario.seed = seed;
  return scenario;
}

// TACTUS_SEEDS=0 never ends, unless something is found. With no TACTUS_SEED it begins at random.
TEST(Simulation, FaultsChangeNoAnswer) {
  constexpr std::uint64_t kUsual = 20'000;
  constexpr std::uint64_t kBetweenReports = 10'000;
  const auto chosen = setting("TACTUS_SEED");
  const std::uint64_t seeds = setting("TACTUS_SEEDS").value_or(chosen ? 1 : kUsual);
  const bool endless = seeds == 0;
  const std::uint64_t first =
      chosen.value_or(endless ? std::uint64_t{std::random_device()()} << 20 : 1);
  Sightings sightings;
  int findings = 0;
  for (std::uint64_t done = 0; endless || done < seeds; ++done) {
    if ((endless || seeds > kUsual) && done % kBetweenReports == 0)
      std::cout << done << " seeds done; the next is " << first + done << '\n' << std::flush;
    const auto finding = compare_with_faults(mostly_light(first + done), sightings);
    if (!finding) continue;
    ADD_FAILURE() << finding->text;
    ASSERT_TRUE(!endless && ++findings < kMostFindings) << "No more seeds are tried.";
  }

  for (const auto& [what, times] : sightings.counts()) std::cout << what << ": " << times << '\n';
  if (seeds < kUsual) return;
  for (const char* what : {"crash in start-up",
                           "crash while speculating",
                           "crash while catching up",
                           "crash in a checkpoint",
                           "crash after resigning",
                           "crash after the verdict",
                           "crash of a late member",
                           "crash while another is dead",
                           "suspects adopted",
                           "horizon went back",
                           "interrupted",
                           "RTI died after the verdict",
                           "RTI died while catching up",
                           "resumed",
                           "resumed from the start",
                           "resumed again",
                           "resumed under another protocol",
                           "resumed with a later until",
                           "records behind the journal",
                           "connection dropped",
                           "frame sent again",
                           "frame refused",
                           "segments merged",
                           "tail lost",
                           "hole in the tail",
                           "journal cut",
                           "cut never made",
                           "checkpoint",
                           "checkpoint declined",
                           "restored",
                           "created entity restored",
                           "restored timer cancelled",
                           "promises restored",
                           "late member resumed",
                           "late join after a resume",
                           "difference in a replay",
                           "difference after a replay",
                           "faults under mixed"}) {
    EXPECT_TRUE(sightings.counts().contains(what)) << "No seed led to this: " << what;
  }
  for (const std::string& sync : protocols::protocol_names()) {
    EXPECT_EQ(sightings.counts().contains("faults under " + sync), sync != "null-messages") << sync;
  }
}

// The product's own checks see most sabotage first. The comparison must not depend on them, so some
// seed has to get past them all and be caught by its result.
void expect_caught(Sabotage sabotage) {
  constexpr std::uint64_t kSoon = 20;
  constexpr std::uint64_t kMostSeeds = 500;
  Sightings sightings;
  bool caught = false;
  for (std::uint64_t seed = 1; seed <= kMostSeeds; ++seed) {
    ASSERT_TRUE(caught || seed <= kSoon) << "It went unnoticed for " << kSoon << " seeds.";
    const auto finding = compare_runs(make_scenario(seed), sightings, sabotage);
    if (!finding) continue;
    caught = true;
    EXPECT_TRUE(finding->text.starts_with("TACTUS_SEED=" + std::to_string(seed) + " "));
    if (!finding->wrong_result) continue;
    std::cout << "Caught, as it should be: " << finding->text << '\n';
    return;
  }
  FAIL() << "No result differed from the reference in " << kMostSeeds << " seeds.";
}

TEST(Sabotage, AHorizonOneTickTooFarIsCaught) { expect_caught(Sabotage::horizon_one_tick_too_far); }

TEST(Sabotage, ADroppedAntiMessageIsCaught) { expect_caught(Sabotage::anti_message_dropped); }

}  // namespace
}  // namespace tactus::simulation
