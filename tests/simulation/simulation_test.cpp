// Whole federations of the real state machines on a seeded fake network, each held against a plain
// simulator. TACTUS_SEED=N runs that seed alone, and TACTUS_SEEDS=N runs N seeds from the first.
#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>

#include "protocols/sync/registry.hpp"
#include "tests/simulation/comparison.hpp"
#include "tests/simulation/generator.hpp"

namespace tactus::simulation {
namespace {

constexpr std::uint64_t kUsualSeeds = 5000;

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
    ASSERT_LT(++findings, 10) << "No more seeds are tried.";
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
