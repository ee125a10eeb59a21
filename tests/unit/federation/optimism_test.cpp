// The keys that choose a federate's protocol and bound its speculation.
#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using protocols::Ticks;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class OptimismKeys : public FederationFile {
 protected:
  static protocols::Optimism optimism(const std::string& keys, const Lines& sets = {}) {
    return read(kTank + keys, sets).federates.at(0).optimism;
  }

  static std::uint64_t limit(const std::string& value) {
    return optimism("memory_limit = " + value).memory_limit;
  }

  // The key is on the file's third line.
  static void expect_refusal(const std::string& key, const std::string& value,
                             const std::string& cause) {
    EXPECT_THAT(mistake(kTank + key + " = " + value),
                AllOf(StartsWith("plant.toml:3: "), HasSubstr(key), HasSubstr(cause)))
        << value;
  }
};

TEST_F(OptimismKeys, ByDefaultNothingIsBoundOrFixed) {
  const Federation federation = read(kTank);
  const Federate& federate = federation.federates.at(0);
  EXPECT_EQ(federate.sync, "");
  EXPECT_EQ(federate.optimism.memory_limit, 0);
  EXPECT_EQ(federate.optimism.risk, protocols::kEndOfTime);
  EXPECT_EQ(federate.optimism.checkpoint_interval, 0);
  EXPECT_FALSE(federate.optimism.lazy_cancellation);
  EXPECT_FALSE(federation.sync_settings.elastic_scale);
}

TEST_F(OptimismKeys, SizesCountInThousandsOrInPowersOfTwo) {
  for (const std::string value : {"'64 MB'", "'64mb'", "' 64  MB '", "'0.064 GB'", "'64000 kB'",
                                  "64_000_000", "'64000000'", "'64000000 B'", "6.4e7"}) {
    EXPECT_EQ(limit(value), 64'000'000) << value;
  }
  for (const std::string value : {"'64 MiB'", "'64M'", "'64m'", "'64Mi'", "'65536K'"}) {
    EXPECT_EQ(limit(value), 67'108'864) << value;
  }
  EXPECT_EQ(limit("'1.5 GiB'"), 1'610'612'736);
  EXPECT_EQ(limit("'2 TB'"), 2'000'000'000'000);
  EXPECT_EQ(limit("'1 MB'"), 1'000'000);
  EXPECT_EQ(limit("'4.1 MB'"), 4'100'000);
}

TEST_F(OptimismKeys, WhatIsNoSizeIsRefused) {
  for (const std::string value :
       {"64", "0", "-64000000", "'999 kB'", "'-64 MB'", "'MB'", "''", "'64 MBs'", "'1,5 GB'",
        "'64 s'", "'50%'", "'nan'", "inf", "'1e30 GB'", "true", "['64 MB']", "2024-01-01"}) {
    expect_refusal("memory_limit", value, R"(a size of at least 1 MB, such as "64 MB" or "2 GiB")");
  }
}

TEST_F(OptimismKeys, RiskIsATime) {
  EXPECT_EQ(optimism("risk = 0").risk, Ticks{0});
  EXPECT_EQ(optimism("risk = 0.5").risk, Ticks{500'000'000});
  EXPECT_EQ(optimism("risk = '2 ms'").risk, Ticks{2'000'000});
  expect_refusal("risk", "-1", "-1");
  expect_refusal("risk", "'low'", "low");
}

TEST_F(OptimismKeys, TheCheckpointIntervalIsFromOneToAThousand) {
  EXPECT_EQ(optimism("checkpoint_interval = 1").checkpoint_interval, 1);
  EXPECT_EQ(optimism("checkpoint_interval = 1000").checkpoint_interval, 1000);
  for (const std::string value : {"0", "1001", "2.5", "'1 s'"}) {
    expect_refusal("checkpoint_interval", value, "1 to 1000");
  }
}

TEST_F(OptimismKeys, CancellationIsAggressiveOrLazy) {
  EXPECT_TRUE(optimism("cancellation = 'lazy'").lazy_cancellation);
  EXPECT_FALSE(optimism("cancellation = 'aggressive'").lazy_cancellation);
  expect_refusal("cancellation", "'agressive'", R"(Did you mean "aggressive"?)");
}

TEST_F(OptimismKeys, AFederatesSyncLeavesTheFederationsAlone) {
  const Federation federation = read(kTank + "sync = 'zeta'", {"federation.sync=yawns"});
  EXPECT_EQ(federation.sync, "yawns");
  EXPECT_EQ(federation.federates.at(0).sync, "zeta");
  expect_refusal("sync", "'elastik'", R"(Did you mean "elastic"?)");
}

TEST_F(OptimismKeys, TheElasticScaleIsANumberFromZeroUp) {
  EXPECT_EQ(read(kTank, {"federation.elastic_scale=0"}).sync_settings.elastic_scale, 0);
  EXPECT_EQ(read(kTank, {"federation.elastic_scale=0.25"}).sync_settings.elastic_scale, 0.25);
  for (const std::string value : {"-1", "nan", "inf", "'fast'"}) {
    const std::string options = "[federation]\nelastic_scale = " + value + "\n";
    EXPECT_THAT(mistake(options + kTank),
                AllOf(StartsWith("plant.toml:2: "), HasSubstr("a number from 0 up")))
        << value;
  }
}

TEST_F(OptimismKeys, TheCommandLineCanSetThem) {
  const auto set =
      optimism("memory_limit = '1 GB'", {"tank.memory_limit=64 MB", "tank.risk=1ms",
                                         "tank.cancellation=lazy", "tank.checkpoint_interval=8"});
  EXPECT_EQ(set.memory_limit, 64'000'000);
  EXPECT_EQ(set.risk, Ticks{1'000'000});
  EXPECT_TRUE(set.lazy_cancellation);
  EXPECT_EQ(set.checkpoint_interval, 8);
  EXPECT_THAT(mistake(kTank, {"tank.memory_limit=64"}), StartsWith("--set tank.memory_limit=64: "));
}

TEST_F(OptimismKeys, OneInTheWrongTableIsToldWhereItBelongs) {
  EXPECT_THAT(mistake("[federation]\nmemory_limit = '1 GB'\n" + kTank),
              AllOf(StartsWith("plant.toml:2: "), HasSubstr("[[federate]]")));
  expect_refusal("elastic_scale", "1", "[federation]");
}

}  // namespace
}  // namespace tactus::rti
