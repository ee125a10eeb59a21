// Values from the command line.
#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using protocols::PayloadType;
using protocols::Ticks;
using testing::ElementsAre;
using testing::EndsWith;
using testing::Field;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

using Overrides = FederationFile;

TEST_F(Overrides, AnAssignmentSplitsAtItsFirstEqualsSign) {
  EXPECT_THAT(Override::from_assignment("stop.when=a.x >= 5"),
              FieldsAre("stop.when", "a.x >= 5", "--set stop.when=a.x >= 5"));
  EXPECT_EQ(mistake(kTank, {"tank.count"}),
            "--set tank.count: write KEY=VALUE, such as federation.until=60.");
}

TEST_F(Overrides, CreateMissingTablesAndNeedNoQuotes) {
  const Federation federation =
      read(kTank, {"federation.until=10 min", "federation.sync = sequential",
                   "stop.when=sum(server.served) >= 5", "tank.inputs.echo=tank.level",
                   "tank.params.valve.size.width=0.5", "tank.count=2"});
  EXPECT_EQ(federation.until, Ticks{600'000'000'000});
  EXPECT_EQ(federation.sync, "sequential");
  EXPECT_EQ(federation.conditions.at(0).expression.text(), "sum(server.served) >= 5");
  EXPECT_EQ(federation.conditions.at(0).origin, "--set stop.when=sum(server.served) >= 5");
  const Process& process = federation.federates[0].processes.at(1);
  EXPECT_EQ(process.inputs.at(0).sources.at(0).origin, "--set tank.inputs.echo=tank.level");
  EXPECT_EQ(process.parameters.at(0).value.bytes, R"({"size":{"width":0.5}})");
}

TEST_F(Overrides, TheLastOneWins) {
  EXPECT_EQ(read(kTank, {"federation.seed=bad", "federation.seed=3"}).seed, 3);
}

TEST_F(Overrides, ANestedParameterKeepsItsNeighbours) {
  EXPECT_THAT(tank("params.valve = { a = 1, b = 2 }", {"tank.params.valve.b=3"}).parameters,
              ElementsAre(FieldsAre("valve", FieldsAre(PayloadType::json, R"({"a":1,"b":3})"),
                                    "--set tank.params.valve.b=3")));
  EXPECT_EQ(tank("", {R"(tank.params."a.b"=1)"}).parameters.at(0).name, "a.b");
}

TEST_F(Overrides, AChangedMeasureKeepsItsPlaceAndANewOneComesLast) {
  const auto measures =
      read(kTank + "[measures]\nz = '1'\ny = '2'", {"measures.a=3", "measures.z=4.50"}).measures;
  EXPECT_THAT(measures,
              ElementsAre(Field(&NamedExpression::name, "z"), Field(&NamedExpression::name, "y"),
                          Field(&NamedExpression::name, "a")));
  EXPECT_EQ(measures[0].expression.text(), "4.50");
}

TEST_F(Overrides, AKeyThatTakesTextTakesAnythingAsText) {
  EXPECT_EQ(read(kTank, {"federation.name=5"}).name, "5");
  EXPECT_EQ(read(kTank, {"federation.name='5'"}).name, "5");
  EXPECT_EQ(read(kTank, {"stop.when=true"}).conditions.at(0).expression.text(), "true");
  EXPECT_THAT(tank("", {"tank.command=true"}).command, ElementsAre("true"));
  EXPECT_THAT(tank("", {"tank.command=['a b', 1]"}).command, ElementsAre("a b", "1"));
  EXPECT_EQ(tank("", {"tank.params.p=5"}).parameters.at(0).value.type, PayloadType::integer);
}

TEST_F(Overrides, ASeedMayUseAll64Bits) {
  EXPECT_EQ(read(kTank, {"federation.seed=18446744073709551615"}).seed, UINT64_MAX);
  write("plant.toml", kTank);
  EXPECT_THAT(
      [] {
        read_federation("plant.toml", {{"federation.seed", "18446744073709551616", "--seed"}});
      },
      testing::ThrowsMessage<Mistake>(StartsWith(
          R"(--seed: "seed" in [federation] must be an integer from 0 to 18446744073709551615)")));
}

TEST_F(Overrides, AnEmptyValueRemovesTheKey) {
  EXPECT_TRUE(read(kTank + "[stop]\nwhen = 'tank.level > 1'", {"stop.when="}).conditions.empty());
  EXPECT_TRUE(read(kTank, {"stop.when="}).conditions.empty());
  EXPECT_TRUE(tank("params.area = 2", {"tank.params.area="}).parameters.empty());
  EXPECT_EQ(mistake(kTank + "params.area = 2", {"tank.params.aera="}),
            R"(--set tank.params.aera=: there is no "tank.params.aera" to remove. Did you mean )"
            R"("area"?)");
}

TEST_F(Overrides, CanMendAFile) {
  EXPECT_THAT(mistakes(kTank + "kind = 'stdio'\nstep = 'soon'\ncolour = 'red'",
                       {"tank.command=./tank", "tank.step=1", "tank.colour="}),
              IsEmpty());
}

TEST_F(Overrides, WhatIsMoreThanOneValueIsText) {
  for (const std::string value : {"1\nq = 2", "1\n[federation]\nseed = 9", "1 # one", "1, 2",
                                  "1]\nq = [2", "[1] # one", "#fff"}) {
    const Federation federation = read(kTank, {"tank.params.p=" + value});
    EXPECT_EQ(federation.seed, 1);
    EXPECT_THAT(federation.federates[0].processes[0].parameters,
                ElementsAre(Field(&Parameter::value, FieldsAre(PayloadType::text, value))));
  }
}

TEST_F(Overrides, AMistakeStaysOnOneLine) {
  EXPECT_THAT(mistake(kTank, {"federation.until=1\nseed=2"}),
              StartsWith(R"(--set federation.until=1\nseed=2: "until" in [federation]: )"));
}

TEST_F(Overrides, AnUnknownKeyGetsTheNearest) {
  EXPECT_EQ(mistake(kTank, {"tnak.count=2"}),
            R"(--set tnak.count=2: there is no federate or table "tnak". Did you mean "tank"?)");
  EXPECT_EQ(mistake(kTank, {"federation.untl="}),
            R"(--set federation.untl=: unknown key "federation.untl". Did you mean )"
            R"("federation.until"?)");
  EXPECT_THAT(mistake(kTank, {"tank.parms.area=1"}), EndsWith(R"(Did you mean "tank.params"?)"));
  EXPECT_THAT(mistake(kTank + "params.area = 2", {"tank.area=1"}),
              EndsWith(R"(Did you mean "tank.params.area"?)"));
  EXPECT_THAT(mistake(kTank, {"until=5"}), EndsWith(R"(Did you mean "federation.until"?)"));
  EXPECT_THAT(mistake(kTank, {"stop.until=5"}), EndsWith(R"(Did you mean "federation.until"?)"));
}

TEST_F(Overrides, AKeyThatLeadsNowhereIsRefused) {
  for (const std::string key : {"tank", "tank..step", "tank.step.x", "tank.inputs.a.b.c",
                                "measures.a.b", "stop.when.x.y"}) {
    EXPECT_THAT(mistake(kTank, {key + "=1"}), HasSubstr("is not a key that can be set"));
  }
  EXPECT_THAT(mistake(kTank + "params.area = 2", {"tank.params.area.x=1"}),
              EndsWith(R"("area" is the integer 2, not a table, so it has no keys.)"));
  EXPECT_THAT(mistake(kTank, {"tank.params.p=caf\xe9"}), EndsWith("this is not UTF-8."));
}

}  // namespace
}  // namespace tactus::rti
