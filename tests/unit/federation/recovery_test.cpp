#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

using RecoveryKeys = FederationFile;

TEST_F(RecoveryKeys, ThereIsNoJournalUnlessItOrARestartIsAskedFor) {
  EXPECT_FALSE(read(kTank).journal);
  EXPECT_FALSE(read(kTank + "restart = 0").journal);
  EXPECT_TRUE(read(kTank + "restart = 1").journal);
  EXPECT_TRUE(read(kTank + "[federation]\njournal = true").journal);
}

TEST_F(RecoveryKeys, TheyAreRead) {
  const Federation federation =
      read(kTank + "restart = 3\ncheckpoint = false\n[federation]\ncheckpoint_period = '2 min'\n" +
           "heartbeat_timeout = 0\nstall_timeout = '1 h'");
  EXPECT_EQ(federation.federates[0].restart, 3);
  EXPECT_FALSE(federation.federates[0].checkpoint);
  EXPECT_EQ(federation.checkpoint_period, 120);
  EXPECT_EQ(federation.heartbeat_timeout, 0);
  EXPECT_EQ(federation.stall_timeout, 3600);
}

TEST_F(RecoveryKeys, ABadValueIsAMistakeOnItsLine) {
  for (const std::string line : {"restart = -1", "restart = true", "checkpoint = 1"}) {
    EXPECT_THAT(mistake(kTank + line),
                AllOf(StartsWith("plant.toml:3:"), HasSubstr(line.substr(0, line.find(' ')))));
  }
  for (const char* line : {"journal = 'yes'", "checkpoint_period = 0", "stall_timeout = 0",
                           "heartbeat_timeout = -1"}) {
    EXPECT_THAT(mistake(kTank + "[federation]\n" + line), StartsWith("plant.toml:4:")) << line;
  }
}

TEST_F(RecoveryKeys, WhatAJournalCannotGoWithIsAMistake) {
  const std::string restarts = kTank + "restart = 1\n[federation]\n";
  EXPECT_THAT(mistake(restarts + "journal = false"),
              AllOf(StartsWith("plant.toml:5:"), HasSubstr(R"("tank" has "restart")")));
  EXPECT_THAT(mistake(restarts + "routing = 'direct'"), HasSubstr("pass through the RTI"));
  EXPECT_THAT(mistake(restarts + "fom = []"), HasSubstr("HLA programs cannot be replayed"));
}

}  // namespace
}  // namespace tactus::rti
