// The file as a whole: [federation], [stop], [measures], and the documented example.
#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using protocols::Ticks;
using testing::ElementsAre;
using testing::EndsWith;
using testing::Field;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

using Reader = FederationFile;

std::string with_options(const std::string& keys) { return "[federation]\n" + keys + "\n" + kTank; }

TEST_F(Reader, OneNamedFederateIsAFederation) {
  const Federation federation = read(kTank);
  EXPECT_EQ(federation.name, "plant");
  EXPECT_EQ(federation.folder, folder());
  EXPECT_EQ(federation.sync, "auto");
  EXPECT_EQ(federation.seed, 1);
  EXPECT_EQ(federation.resolution.tick().text(), "0.000000001");
  EXPECT_EQ(federation.until, std::nullopt);
  EXPECT_EQ(federation.max_microsteps, 10'000);
  EXPECT_EQ(federation.transport, Transport::automatic);
  EXPECT_EQ(federation.join_timeout, 30);
  EXPECT_EQ(federation.exit_timeout, 10);
  EXPECT_TRUE(federation.conditions.empty());
  EXPECT_TRUE(federation.measures.empty());
}

TEST_F(Reader, EveryOptionIsReadEvenWithTheResolutionLast) {
  const Federation federation = read(kTank + R"(step = 0.1
    [federation]
    name = "works"
    sync = "sequential"
    seed = 0
    until = "10 min"
    max_microsteps = 1e9
    transport = "tcp"
    join_timeout = "2 min"
    exit_timeout = 0.5
    resolution = "1 ms")");
  EXPECT_EQ(federation.name, "works");
  EXPECT_EQ(federation.sync, "sequential");
  EXPECT_EQ(federation.seed, 0);
  EXPECT_EQ(federation.until, Ticks{600'000});
  EXPECT_EQ(federation.federates[0].step, Ticks{100});
  EXPECT_EQ(federation.max_microsteps, 1'000'000'000);
  EXPECT_EQ(federation.transport, Transport::tcp);
  EXPECT_EQ(federation.join_timeout, 120);
  EXPECT_EQ(federation.exit_timeout, 0.5);
}

TEST_F(Reader, AnIntegerTimeIsExactPastWhatADoubleHolds) {
  EXPECT_EQ(read(with_options("resolution = 1\nuntil = 9007199254740993")).until,
            Ticks{9'007'199'254'740'993});
}

TEST_F(Reader, OriginsNameTheFileAsItWasGivenButTheFolderIsAbsolute) {
  std::filesystem::create_directory("models");
  write("models/v1.2", "\n" + kTank);
  const Federation federation = read_federation("./models/v1.2", {});
  EXPECT_EQ(federation.name, "v1.2");
  EXPECT_EQ(federation.folder, folder() / "models");
  EXPECT_EQ(federation.federates[0].origin, "./models/v1.2:3");
}

TEST_F(Reader, MeasuresKeepTheOrderOfTheFile) {
  const Federation federation = read(kTank + R"([stop]
    when = "tank.level >= 2"
    [measures]
    volume = "tank.level * 2"
    level = "tank.level")");
  EXPECT_EQ(federation.conditions.at(0).name, "");
  EXPECT_EQ(federation.conditions.at(0).expression.text(), "tank.level >= 2");
  EXPECT_EQ(federation.conditions.at(0).origin, "plant.toml:4");
  EXPECT_THAT(federation.measures, ElementsAre(Field(&NamedExpression::name, "volume"),
                                               Field(&NamedExpression::name, "level")));
}

TEST_F(Reader, AWrongExpressionIsQuotedWithItsColumn) {
  EXPECT_THAT(mistake(kTank + "[stop]\nwhen = 'tank.level > )'"),
              StartsWith("plant.toml:4: the stop condition, at column 14 of \"tank.level > )\": "));
  EXPECT_EQ(mistake(kTank + "[measures]\nlevel = 5"),
            R"(plant.toml:4: measure "level" must be an expression in quotes, but is the )"
            "integer 5.");
}

TEST_F(Reader, AMisspeltNameGetsTheNearest) {
  EXPECT_EQ(mistake(with_options("untl = 5")),
            R"(plant.toml:2: unknown key "untl" in [federation]. Did you mean "until"?)");
  EXPECT_EQ(mistake(kTank + "[measure]\nlevel = 'tank.level'"),
            R"(plant.toml:3: unknown table "measure". Did you mean "measures"?)");
  EXPECT_THAT(mistake(with_options("sync = 'sequental'")),
              StartsWith(R"(plant.toml:2: unknown sync "sequental" in [federation]. Did you mean )"
                         R"("sequential"? The choices are "sequential", "stepped", )"));
}

TEST_F(Reader, AWrongValueSaysWhatIsWantedAndWhatWasFound) {
  EXPECT_EQ(mistake(with_options("max_microsteps = 0")),
            R"(plant.toml:2: "max_microsteps" in [federation] must be an integer from 1 to )"
            "1000000000, but is the integer 0.");
  EXPECT_THAT(mistake(with_options("seed = -1")), EndsWith("but is the integer -1."));
  EXPECT_THAT(mistake(with_options("seed = 1.5")), EndsWith("but is the number 1.5."));
  EXPECT_THAT(mistake(with_options("seed = '7'")), EndsWith(R"(but is the text "7".)"));
  EXPECT_THAT(mistake(with_options("name = 5")), EndsWith("text in quotes, but is the integer 5."));
  EXPECT_THAT(mistake(with_options("transport = true")),
              EndsWith(R"(must be "auto", "shm", "ipc" or "tcp", but is the boolean true.)"));
  EXPECT_THAT(mistake(with_options("until = 00:10:00")),
              EndsWith(R"(2030-06-21T08:00:00Z, but is the date or time of day 00:10:00.)"));
  EXPECT_THAT(mistake(with_options("join_timeout = 0")),
              EndsWith("must be a time above 0, but is the integer 0."));
  EXPECT_THAT(mistake(with_options("until = -1")), HasSubstr("is negative"));
  EXPECT_THAT(mistake(with_options("until = inf")), HasSubstr("is not a time"));
  EXPECT_THAT(mistake(with_options("until = 1e12")), HasSubstr("overflows"));
}

TEST_F(Reader, AKeyUnderTheWrongTableIsSentHome) {
  EXPECT_EQ(mistake(kTank + "[stop]\nuntil = 5"),
            R"(plant.toml:4: "until" belongs under [federation], not under [stop].)");
  EXPECT_EQ(mistake("until = 5\n" + kTank),
            R"(plant.toml:1: "until" belongs under [federation], not at the top of the file.)");
  EXPECT_EQ(mistake(with_options("count = 1")),
            R"(plant.toml:2: "count" belongs under [[federate]], not under [federation].)");
  EXPECT_THAT(mistake(kTank + "[measures]\nuntil = 60"),
              EndsWith(R"(The key "until" belongs under [federation].)"));
  EXPECT_THAT(mistake(with_options("stop = 'tank.level > 1'")),
              EndsWith("It is a table of its own: write [stop]."));
  EXPECT_THAT(mistake(kTank + "[tank.params]\narea = 2"),
              EndsWith("write [federate.params] below its [[federate]]."));
}

TEST_F(Reader, TheWrongNumberOfBracketsGetsAdvice) {
  EXPECT_THAT(mistake("[federate]\nname = 'tank'"),
              StartsWith("plant.toml:1: start each federate with [[federate]]"));
  EXPECT_THAT(mistake("[federate.tank]\nstep = 1"), HasSubstr("with [[federate]]"));
  EXPECT_THAT(mistake("[federate]\nname = 'a'\n[federate]\nname = 'b'"),
              EndsWith("Start each federate with [[federate]], in double brackets."));
  EXPECT_THAT(mistake("[[federation]]\n" + kTank), HasSubstr("[federation], in single brackets"));
}

TEST_F(Reader, AllMistakesComeAtOnceInTheOrderOfTheFileAndThenOfTheCall) {
  EXPECT_THAT(mistakes(R"([measures]
                          level = "tank."
                          [[federate]]
                          step = "soon"
                          name = "tank"
                          colour = "red"
                          [federation]
                          seed = -1)",
                       {"tank.count=0", "tnak.step=1"}),
              ElementsAre(StartsWith("plant.toml:2: "), StartsWith("plant.toml:4: "),
                          StartsWith("plant.toml:6: "), StartsWith("plant.toml:8: "),
                          StartsWith("--set tank.count=0: "), StartsWith("--set tnak.step=1: ")));
}

TEST_F(Reader, ALostResolutionIsNotHeldAgainstTheTimesThatNeedIt) {
  const std::string step = "step = '1 ps'\n";
  EXPECT_THAT(mistake(with_options("resolution = '1 pss'") + step), HasSubstr("is not a time"));
  EXPECT_THAT(mistake(with_options("resolution = 0") + step), HasSubstr("must lie between"));
  EXPECT_THAT(mistake(with_options("resolutoin = '1 ps'") + step), HasSubstr("unknown key"));
  EXPECT_THAT(mistake("resolution = '1 ps'\n" + kTank + step), HasSubstr("belongs under"));
  EXPECT_THAT(mistake(kTank + step + "resolution = '1 ps'"), HasSubstr("belongs under"));
}

TEST_F(Reader, TheDocumentedExamplesAreRight) {
  std::ostringstream page;
  page << std::ifstream(TACTUS_FEDERATION_FILE_PAGE).rdbuf();
  const std::string text = page.str();

  std::string example;
  const std::string fence = "```toml\n";
  for (auto at = text.find(fence); at != std::string::npos; at = text.find(fence, at)) {
    at += fence.size();
    example = text.substr(at, text.find("```", at) - at);
    EXPECT_THAT(mistakes(example), IsEmpty());
  }
  EXPECT_EQ(read(example).federates.at(0).processes.at(1).name, "pump[1]");

  Lines sets;
  const std::string option = "`--set '";
  for (auto at = text.find(option); at != std::string::npos; at = text.find(option, at)) {
    at += option.size();
    sets.push_back(text.substr(at, text.find('\'', at) - at));
  }
  EXPECT_FALSE(sets.empty());
  EXPECT_THAT(mistakes(example, sets), IsEmpty());
}

}  // namespace
}  // namespace tactus::rti
