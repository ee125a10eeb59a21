// The keys that place federates in time and tie them together.
#include "rti/federation/date.hpp"
#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using protocols::Ticks;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Ticks seconds(std::int64_t count) { return Ticks{count * 1'000'000'000}; }

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): only memory can run out.
const std::string kPair = kTank + "inputs = { in = 'pump.flow' }\n[[federate]]\nname = 'pump'\n";

std::string link(const std::string& from, const std::string& to) {
  return "[[link]]\nfrom = '" + from + "'\nto = '" + to + "'\nlookahead = 2\n";
}

Lines links_of(const Federation& federation) {
  Lines lines;
  for (const LinkSetting& each : federation.links) {
    lines.push_back(each.from + ">" + each.to + " " + federation.resolution.text(each.lookahead));
  }
  std::ranges::sort(lines);
  return lines;
}

TEST_F(FederationFile, ProtocolSettingsAndPace) {
  const Federation federation = read(
      "[federation]\nstep = 1\nlag = '1 min'\nsuperstep_cap = 10\nsuperstep_events = 5\n" + kTank,
      {"federation.routing=direct", "federation.realtime=2.5"});
  EXPECT_EQ(federation.sync_settings.step, seconds(1));
  EXPECT_EQ(federation.sync_settings.lag, seconds(60));
  EXPECT_EQ(federation.sync_settings.superstep_cap, 10);
  EXPECT_EQ(federation.sync_settings.superstep_events, 5);
  EXPECT_TRUE(federation.direct_routing);
  EXPECT_EQ(federation.realtime, 2.5);
  for (const std::string key : {"step", "lag", "superstep_cap", "routing", "realtime"}) {
    EXPECT_THAT(mistake(kTank, {"federation." + key + "=0"}), HasSubstr("in [federation]"));
  }
}

TEST_F(FederationFile, NothingComesBeforeTheStart) {
  const std::string file = "[federation]\nstart = '1 h'\n" + kTank;
  EXPECT_EQ(read(file).start_time, seconds(3600));
  EXPECT_THAT(mistake(file, {"federation.until=60"}),
              HasSubstr("60 s is before the start, 3600 s"));
  EXPECT_THAT(mistake(file + "joins = 5"), HasSubstr("before the start"));
  EXPECT_THAT(mistake(file + "joins = 2030-01-01"), HasSubstr("only if [federation] start is one"));
  EXPECT_THAT(mistake(file + "joins = 'anytime'"), HasSubstr(R"(a time or "any")"));
  EXPECT_EQ(read(file + "joins = 'any'").federates[0].joins_at, protocols::kEndOfTime);
}

TEST_F(FederationFile, DatesBecomeSecondsFromTheStart) {
  const Federation federation = read(
      "[federation]\nstart = 2028-02-28T23:00:00+02:00\n"
      "until = 2028-03-01\n" +
      kTank + "joins = '2028-02-28 21:30Z'");
  EXPECT_EQ(federation.start_date, "2028-02-28T23:00:00+02:00");
  EXPECT_EQ(federation.start_time, Ticks{0});
  EXPECT_EQ(federation.until, seconds(25 * std::int64_t{3600}));
  EXPECT_EQ(federation.federates[0].joins_at, seconds(1800));
  EXPECT_EQ(read(kTank, {"federation.start=2030-06-21"}).start_date, "2030-06-21T00:00:00Z");
  for (const std::string bad : {"2030-02-30", "08:00:00", "2030-06-21T25:00"}) {
    EXPECT_THAT(mistake(kTank, {"federation.start=" + bad, "federation.until=2031-01-01"}),
                HasSubstr("or a date such as"));
  }
}

TEST(Date, MovesOnExactlyAndKeepsItsOffset) {
  const Date start = *Date::parse("1969-12-31T23:59:59.75-03:30");
  EXPECT_EQ(start.after({5, -1})->text(), "1970-01-01T00:00:00.25-03:30");
  EXPECT_FALSE(start.after({3, 11}));
  EXPECT_FALSE(start.after({1, 27}));
}

TEST_F(FederationFile, AfterSetsPhasesAndLinks) {
  const Federation federation =
      read(kPair + "after = 'well'\n[[federate]]\nname = 'well'", {"tank.after=['well', 'pump']"});
  EXPECT_EQ(federation.federates[0].phase, 1);
  EXPECT_EQ(federation.federates[1].phase, 2);
  EXPECT_EQ(federation.federates[2].phase, 0);
  EXPECT_THAT(links_of(federation), ElementsAre("pump>tank 0 s", "well>pump 0 s", "well>tank 0 s"));
  EXPECT_THAT(mistake(kPair + "after = 'tnak'"), HasSubstr(R"(Did you mean "tank"?)"));
  EXPECT_THAT(mistake(kPair + "after = [1]"), HasSubstr("holds the integer 1"));
  EXPECT_THAT(mistake(kPair + "after = 'tank'", {"tank.after=pump"}),
              HasSubstr(R"(cycle: "pump" after "tank" after "pump")"));
  EXPECT_THAT(mistake(kTank + "offset = 1"), HasSubstr("needs a step"));
}

TEST_F(FederationFile, IterationLinksAllWhoIterate) {
  const Federation federation =
      read(kPair + "count = 2\niterate = true", {"tank.iterate.tolerance=0.5"});
  EXPECT_EQ(federation.federates[0].iteration_tolerance, 1e-6);
  EXPECT_EQ(federation.federates[1].iteration_tolerance, 0.5);
  EXPECT_EQ(federation.federates[1].iteration_limit, 100);
  EXPECT_THAT(links_of(federation), ElementsAre("pump>pump 0 s", "pump>tank 0 s", "tank>pump 0 s"));
  EXPECT_THAT(mistake(kTank + "iterate = { limt = 3 }"), HasSubstr(R"(Did you mean "limit"?)"));
  EXPECT_THAT(mistake(kTank + "iterate = 3"), HasSubstr("true, false or a table"));
}

TEST_F(FederationFile, Links) {
  const std::string file = kPair + link("pump", "tank");
  EXPECT_THAT(links_of(read(file)), ElementsAre("pump>tank 2 s"));
  EXPECT_THAT(links_of(read(file, {"link.pump.tank.lookahead=3"})), ElementsAre("pump>tank 3 s"));
  EXPECT_THAT(links_of(read(kPair, {"link.pump.tank.lookahead=3"})), ElementsAre("pump>tank 3 s"));
  EXPECT_THAT(links_of(read(file, {"link.pump.tank.lookahead="})), ElementsAre());
  EXPECT_THAT(mistake(file + link("pump", "tank")), HasSubstr("already set at plant.toml:6"));
  EXPECT_THAT(mistake(file, {"tank.after=pump"}), HasSubstr("must have a lookahead of 0"));
  EXPECT_THAT(mistake(kPair + link("tank", "pump")), HasSubstr("swapped"));
  EXPECT_THAT(mistake(kPair + link("tank", "tank")), HasSubstr("two different"));
  EXPECT_THAT(mistake(kPair + link("pmp", "tank")), HasSubstr(R"(Did you mean "pump"?)"));
  EXPECT_THAT(mistake(kPair + "[[link]]\nfrom = 'pump'\nto = 'tank'"), HasSubstr("sets nothing"));
}

TEST_F(FederationFile, AnInputMayBeATable) {
  const Input input = tank("inputs.in = { from = ['tank.a', 'tank.b'], initial = 'x{index}' }",
                           {"tank.inputs.in.reduce=max"})
                          .inputs.at(0);
  EXPECT_EQ(input.sources.size(), 2);
  EXPECT_EQ(input.initial->bytes, "x0");
  EXPECT_EQ(input.reduction, protocols::Reduction::max);
  const Federation federation = read(kPair, {"tank.inputs.in.unit=L/s", "pump.units.flow=m^3/s"});
  EXPECT_EQ(federation.federates[0].units.at("flow"), "m^3/s");
  EXPECT_EQ(federation.federates[1].processes[0].inputs.at(0).unit, "L/s");
  EXPECT_THAT(mistake(kTank + "count = 3\ninputs.in = { unit = 'W' }"), HasSubstr("has no source"));
  EXPECT_THAT(mistake(kTank + "inputs.in = { form = 'tank.a' }"), HasSubstr(R"(mean "from"?)"));
  EXPECT_THAT(mistake(kPair, {"tank.inputs.in.reduce=avg"}), HasSubstr("The choices are"));
}

}  // namespace
}  // namespace tactus::rti
