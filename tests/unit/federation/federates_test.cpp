// [[federate]] tables: names, kinds, times, commands and inputs.
#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using protocols::Ticks;
using testing::ElementsAre;
using testing::EndsWith;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

using Federates = FederationFile;
using Commands = FederationFile;
using Inputs = FederationFile;

std::string named(const std::string& name) { return "[[federate]]\nname = '" + name + "'\n"; }

// The inputs are on line 6.
std::string reading_pumps(const std::string& inputs) {
  return named("pump") + "count = 2\n" + kTank + "inputs = " + inputs + "\n";
}

TEST_F(Federates, AreSortedByNameAndKnowWhereTheyWereWritten) {
  const auto federates = read(kTank + R"(kind = "stdio"
    command = "./tank"
    step = "100 ms"
    lookahead = 2
    overrun = false
    )" + named("pump"))
                             .federates;
  ASSERT_EQ(federates.size(), 2);
  const Federate& pump = federates[0];
  EXPECT_EQ(pump.kind, FederateKind::native);
  EXPECT_EQ(pump.step, Ticks{0});
  EXPECT_EQ(pump.lookahead, Ticks{0});
  EXPECT_TRUE(pump.overrun);
  EXPECT_EQ(pump.processes.at(0).name, "pump");
  EXPECT_THAT(pump.processes.at(0).command, IsEmpty());
  const Federate& tank = federates[1];
  EXPECT_EQ(tank.kind, FederateKind::stdio);
  EXPECT_EQ(tank.step, Ticks{100'000'000});
  EXPECT_EQ(tank.lookahead, Ticks{2'000'000'000});
  EXPECT_FALSE(tank.overrun);
  EXPECT_EQ(tank.origin, "plant.toml:2");
  EXPECT_EQ(tank.origin_of("command"), "plant.toml:4");
  EXPECT_EQ(tank.origin_of("step"), "plant.toml:5");
}

TEST_F(Federates, ACountMakesNumberedProcesses) {
  const auto processes =
      read(kTank + "count = 10000\ncommand = './tank {index}'").federates[0].processes;
  ASSERT_EQ(processes.size(), 10'000);
  EXPECT_EQ(processes[42].name, "tank[42]");
  EXPECT_EQ(processes[42].index, 42);
  EXPECT_THAT(processes[42].command, ElementsAre("./tank", "42"));
  EXPECT_THAT(mistake(kTank + "count = 10001"), HasSubstr("an integer from 1 to 10000"));
}

TEST_F(Federates, AtLeastOneIsNeeded) {
  EXPECT_EQ(mistake("[federation]\nseed = 2"),
            "plant.toml:1: the file has no federate. Add a [[federate]] table with a name.");
  EXPECT_THAT(mistake("federate = []"), HasSubstr("has no federate"));
  EXPECT_THAT(mistake("federate = ['tank']"), HasSubstr("must be a [[federate]] table"));
  EXPECT_EQ(mistake("[[federates]]\nname = 'tank'"),
            R"(plant.toml:1: unknown table "federates". Did you mean "federate"?)");
}

TEST_F(Federates, ANameMustSuitALogFileAndACommandLine) {
  EXPECT_THAT(mistakes(named("Kühler_2-b") + named(std::string(100, 'a'))), IsEmpty());
  EXPECT_EQ(mistake(named("a/b")), R"(plant.toml:2: the federate name "a/b" holds "/". Use only )"
                                   R"(letters, digits, "_" and "-".)");
  EXPECT_THAT(mistake(named("")), EndsWith("is empty."));
  EXPECT_THAT(mistake(named("-v")), HasSubstr(R"(starts with "-")"));
  EXPECT_THAT(mistake(named(std::string(101, 'a'))), EndsWith("is longer than 100 bytes."));
  EXPECT_THAT(mistake(named("stop")), HasSubstr("is reserved"));
  EXPECT_THAT(mistake("[[federate]]\nstep = 1"), StartsWith("plant.toml:1: this federate has no"));
  EXPECT_THAT(mistake(kTank + kTank),
              StartsWith(R"(plant.toml:4: there is already a federate "tank", at plant.toml:2.)"));
}

TEST_F(Federates, EachKindTakesACommandOrAFile) {
  EXPECT_EQ(mistake(kTank + "kind = 'fmu'"),
            R"(plant.toml:2: federate "tank" has kind "fmu", so it needs a file, such as )"
            R"(file = "model.fmu".)");
  EXPECT_THAT(mistake(kTank + "kind = 'fmu'\nfile = 'a.fmu'\ncommand = 'x'"),
              HasSubstr("takes a file, and no command"));
  EXPECT_THAT(mistake(kTank + "file = 'a.fmu'"), HasSubstr(R"(it needs kind = "fmu")"));
  EXPECT_EQ(tank("kind = 'player'\nfile = 'load-{index}.csv'").file, "load-0.csv");
  EXPECT_EQ(tank("kind = 'player'\nfile = 'a.csv'", {"tank.options.decimal=,"}).options.at(0).name,
            "decimal");
  EXPECT_THAT(mistake(kTank + "kind = 'stdoi'"), HasSubstr(R"(Did you mean "stdio"?)"));
}

TEST_F(Federates, AStepMustBeAtLeastATick) {
  EXPECT_THAT(mistake(kTank + "step = '0.4 ns'"),
              StartsWith(R"(plant.toml:3: "step" in federate "tank": it rounds to 0 at a )"
                         "resolution of 0.000000001 s."));
  EXPECT_THAT(mistake(kTank + "step = 0"), HasSubstr("must be a time above 0"));
}

TEST_F(Federates, AMisspeltKeyIsNotAlsoAMissingOne) {
  EXPECT_EQ(mistake(kTank + "kind = 'stdio'\ncomand = './tank'"),
            R"(plant.toml:4: unknown key "comand" in federate "tank". Did you mean "command"?)");
  const std::string reader = kTank + "inputs.flow = 'pump[3].flow'\n";
  EXPECT_THAT(mistake(reader + "[[federate]]\nnmae = 'pump'"), HasSubstr("unknown key"));
  EXPECT_THAT(mistake(reader + named("pump") + "cuont = 4"), HasSubstr("unknown key"));
  EXPECT_THAT(mistake(reader + named("pump") + "count = '4'"), HasSubstr("must be an integer"));
}

TEST_F(Commands, AnArrayIsTakenWordForWord) {
  EXPECT_THAT(tank("command = ['./tank', 'a b', '$HOME', '', 3, 2.0, 0.1, '{index}{n}']").command,
              ElementsAre("./tank", "a b", "$HOME", "", "3", "2.0", "0.1", "0{n}"));
}

TEST_F(Commands, APlainStringIsSplitWithNoShell) {
  EXPECT_THAT(tank("command = ' python3\ttank.py  --rate=2 log-{index}.csv '").command,
              ElementsAre("python3", "tank.py", "--rate=2", "log-0.csv"));
}

TEST_F(Commands, AStringThatNeedsAShellGetsOne) {
  for (const std::string line : {"./tank > log", "./tank \"a b\"", "./tank $HOME", "./tank *.csv",
                                 "~/tank", "RATE=2 ./tank", "exec ./tank", ". ./start", "a\nb"}) {
    EXPECT_THAT(tank("command = '''" + line + "'''").command, ElementsAre("/bin/sh", "-c", line));
  }
}

TEST_F(Commands, MustNameAProgram) {
  EXPECT_THAT(mistake(kTank + "kind = 'stdio'"),
              StartsWith(R"(plant.toml:2: federate "tank" has kind "stdio", so it needs a )"));
  for (const char* command : {"''", "' '", "[]", "['']"}) {
    EXPECT_THAT(mistake(kTank + "command = " + command), EndsWith("it names no program."));
  }
  EXPECT_THAT(mistake(kTank + "command = 5"), HasSubstr("an array of words or one string"));
  EXPECT_THAT(mistake(kTank + "command = ['a', true]"), EndsWith("but one is the boolean true."));
  EXPECT_THAT(mistake(kTank + R"(command = "a\u0000b")"), HasSubstr("NUL"));
}

TEST_F(Inputs, AreSortedByNameAndEachSourceHasItsOwnLine) {
  const auto inputs = read(named("pump") + "count = 2\n" + kTank + R"(count = 2
    [federate.inputs]
    speed = "pump.shaft.speed"
    flow = ["pump[{index}].flow",
            "tank.spill{index}"])")
                          .federates[1]
                          .processes[1]
                          .inputs;
  ASSERT_EQ(inputs.size(), 2);
  EXPECT_EQ(inputs[0].name, "flow");
  EXPECT_EQ(inputs[0].origin, "plant.toml:9");
  EXPECT_THAT(inputs[0].sources,
              ElementsAre(FieldsAre("pump", 1U, "flow", "plant.toml:9"),
                          FieldsAre("tank", std::nullopt, "spill1", "plant.toml:10")));
  EXPECT_THAT(inputs[1].sources,
              ElementsAre(FieldsAre("pump", std::nullopt, "shaft.speed", "plant.toml:8")));
}

TEST_F(Inputs, AnUnknownSourceGetsTheNearest) {
  EXPECT_EQ(mistake(reading_pumps("{ flow = 'pmup[1].flow' }")),
            R"(plant.toml:6: federate "tank" reads "pmup[1].flow", but there is no federate )"
            R"("pmup". Did you mean "pump[1].flow"?)");
}

TEST_F(Inputs, WithNoFederateThereIsNoNearest) {
  EXPECT_THAT(mistakes("[[function]]\nname = 'f'\ncommand = 'f'\ninputs.x = 'pump.flow'"),
              testing::Contains(HasSubstr("the file has no federate")));
}

TEST_F(Inputs, AnIndexOutOfRangeIsOneMistakeHoweverManyProcessesMakeIt) {
  EXPECT_EQ(mistake(reading_pumps("{ flow = 'pump[{index}].flow' }") + "count = 50"),
            R"(plant.toml:6: federate "tank" reads "pump[2].flow", but "pump" has count = 2, and )"
            R"(indices start at 0. Did you mean "pump[1].flow"?)");
}

TEST_F(Inputs, OneInputMayNotHearASourceTwice) {
  for (const std::string sources : {"'pump.x', 'pump.x'", "'pump.x', 'pump[0].x'",
                                    "'pump[0].x', 'pump.x'", "'pump[0].x', 'pump[{index}].x'"}) {
    EXPECT_THAT(mistake(reading_pumps("{ a = [" + sources + "] }")), HasSubstr("events twice"));
  }
  EXPECT_THAT(mistakes(reading_pumps("{ a = ['pump[0].x', 'pump[1].x', 'pump.y'], b = 'pump.x' }")),
              IsEmpty());
}

TEST_F(Inputs, AMalformedSourceIsShownTheForms) {
  for (const std::string source : {"'pump'", "'pump.'", "'.x'", "'pump[].x'", "'pump[-1].x'",
                                   "'pump[0.x'", "'pump[.x'", "5", "[]", "[['pump.x']]"}) {
    EXPECT_THAT(mistake(reading_pumps("{ a = " + source + " }")),
                StartsWith(R"(plant.toml:6: input "a" of federate "tank" must be )"
                           R"("FEDERATE.TOPIC", )"));
  }
  EXPECT_THAT(mistake(reading_pumps("['pump.x']")), EndsWith("must be a table, but is an array."));
}

}  // namespace
}  // namespace tactus::rti
