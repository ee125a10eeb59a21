// Files that are missing, or are not the plain TOML that they look like.
#include <unistd.h>

#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

using FileText = FederationFile;

TEST_F(FileText, AMissingFileAFolderAndAnEmptyFileSaySo) {
  EXPECT_THAT(mistakes_in("none.toml"), ElementsAre("none.toml: there is no such file."));
  std::filesystem::create_directory("queue");
  EXPECT_THAT(mistakes_in("queue"), ElementsAre("queue: this is a folder, not a federation file."));
  write("queue/federation.toml", kTank);
  EXPECT_THAT(mistakes_in("queue"),
              ElementsAre(EndsWith(R"(Did you mean "queue/federation.toml"?)")));
  EXPECT_EQ(mistake(""), "plant.toml: the file is empty.");
  EXPECT_EQ(mistake("\ufeff \r\n"), "plant.toml: the file is empty.");
}

TEST_F(FileText, AnUnreadableFileGivesTheCause) {
  std::filesystem::create_symlink("loop.toml", "loop.toml");
  EXPECT_THAT(mistakes_in("loop.toml"),
              ElementsAre(StartsWith("loop.toml: the file cannot be read: Too many levels")));
  if (geteuid() == 0) return;  // Root may read anything.
  write("plant.toml", kTank);
  std::filesystem::permissions("plant.toml", std::filesystem::perms::none);
  EXPECT_THAT(mistakes_in("plant.toml"),
              ElementsAre("plant.toml: the file cannot be read: Permission denied."));
}

TEST_F(FileText, AFileFromWindowsReadsTheSame) {
  const Federation federation =
      read("\ufeff[[federate]]\r\nname = 'tank'\r\ncommand = '''\r\ncd model\r\n./run'''\r\n");
  EXPECT_EQ(federation.federates[0].origin, "plant.toml:2");
  EXPECT_EQ(federation.federates[0].processes[0].command.back(), "cd model\n./run");
}

TEST_F(FileText, OtherEncodingsAreRefusedWithTheRemedy) {
  std::string wide;
  for (const char each : kTank) wide += {each, '\0'};
  const std::string refusal = "plant.toml: the file is in UTF-16. Save it as UTF-8.";
  EXPECT_EQ(mistake("\xff\xfe" + wide), refusal);
  EXPECT_EQ(mistake(wide), refusal);
  EXPECT_EQ(mistake('\0' + wide), refusal);
  EXPECT_EQ(mistake(kTank + "# caf\xe9\n"),
            "plant.toml:3: this line is not UTF-8. Save the file as UTF-8.");
}

TEST_F(FileText, ASyntaxErrorGivesItsLineAndCause) {
  EXPECT_THAT(mistake(kTank + "name = 'pump'\n"),
              AllOf(StartsWith("plant.toml:3: this is not valid TOML"), HasSubstr("redefine")));
  EXPECT_THAT(mistake(kTank + "step = 100 ms # fast\n"),
              EndsWith(R"(Text goes in quotes: "100 ms".)"));
  EXPECT_THAT(mistake(kTank + "overrun = False\n"), EndsWith("Write false in lower case."));
  EXPECT_THAT(mistake(kTank + "params = {\n  area = 2\n}"), HasSubstr("[federate.params]"));
  EXPECT_THAT(mistake(kTank + R"(command = "bin\model")"), EndsWith("or use single quotes."));
  EXPECT_THAT(mistake("[[federate]]\rname = 'tank'\r"), EndsWith("line ends, not CR alone."));
}

std::string repeated(const std::string& part, int times) {
  std::string text;
  while (times-- > 0) text += part;
  return text;
}

TEST_F(FileText, NestingIsLimitedHoweverItIsWritten) {
  const std::string cause = ": tables and arrays are nested more than 100 deep.";
  // The list of federates, the federate and its parameters are three levels.
  const std::string deepest = "params.a" + repeated(".a", 97);
  EXPECT_THAT(mistakes(read(kTank + deepest + " = 1.5").text), testing::IsEmpty());
  for (const std::string& line :
       {deepest + " = []", repeated("a.", 200'000) + "a = 1", "[" + repeated("a.", 200'000) + "a]",
        "a = " + repeated("[", 200'000), "a = " + repeated("{" + deepest + " = ", 200),
        R"(a = ["\"", """a"""", '\', {)" + repeated("a.", 200'000) + "a = 1}]"})
    EXPECT_EQ(mistake(kTank + line), "plant.toml:3" + cause) << line.substr(0, 40);
  for (const std::string& set :
       {"tank." + deepest + "=[]", "tank.params" + repeated(".a", 200'000) + "=1",
        "tank.params.a={" + repeated("a.", 200'000) + "a=1}"})
    EXPECT_THAT(mistake(kTank, {set}), EndsWith(cause));
}

TEST_F(FileText, WhatOnlyLooksNestedIsRead) {
  const std::string marks = repeated("[{.", 200);
  EXPECT_THAT(mistakes(kTank + "# " + marks + "\nparams.a = '''\n'" + marks + "'''\nparams.b = [" +
                       repeated("[0.5], ", 200) + "]\n"),
              testing::IsEmpty());
}

TEST_F(FileText, WhatAWordProcessorPutsInIsNamed) {
  EXPECT_THAT(mistake(kTank + "kind = \u201cstdio\u201d\n"),
              AllOf(StartsWith("plant.toml:3: "),
                    EndsWith("There is a curly quote (\u201c) here. Type a straight one (\").")));
  const auto names_the_space =
      EndsWith("There is a non-breaking space (U+00A0) here. Type a plain space.");
  EXPECT_THAT(mistake(kTank + "step\u00a0= 1\n"), names_the_space);
  EXPECT_THAT(mistake(kTank + "step = '1\u00a0ms'\n"), names_the_space);
}

}  // namespace
}  // namespace tactus::rti
