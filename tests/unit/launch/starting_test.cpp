// What a launched process finds, and how its exit is reported.
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/time.h>

#include <csignal>
#include <set>

#include "tests/unit/launch/fixture.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::IsEmpty;
using testing::StartsWith;

using Starting = LaunchTest;

TEST_F(Starting, AnExitHasItsCause) {
  EXPECT_THAT(run(script("a", "exit 0")), FieldsAre("a", true, "exited with status 0"));
  EXPECT_THAT(run(script("b", "exit 127")), FieldsAre("b", false, "exited with status 127"));
  EXPECT_THAT(run(script("c", "ulimit -c 0; kill -SEGV $$")),
              FieldsAre("c", false, "was killed by signal 11 (SIGSEGV)"));
}

TEST_F(Starting, AFailureToStartSaysWhichStepFailed) {
  const std::string failed = "could not be started: ";
  std::ofstream(folder_ / "plain") << "exit 0\n";
  std::ofstream(folder_ / "foreign") << "#!/no/such/interpreter\n";
  fs::permissions(folder_ / "foreign", fs::perms::owner_all);

  EXPECT_EQ(run(command("a", {"no-such-model"})).cause, failed + "\"no-such-model\" is not found");
  EXPECT_EQ(run(command("a", {"./plain"})).cause, failed + "\"./plain\" is not executable");
  EXPECT_EQ(run(command("a", {"./foreign"})).cause,
            failed + "the interpreter that \"./foreign\" names is not found");
  EXPECT_EQ(run(command("a", {})).cause, failed + "it has no command");
  EXPECT_THAT(run({"a", {"true"}, folder_ / "gone", {}, {}}).cause,
              StartsWith(failed + "its folder"));
  EXPECT_THAT(run({"a", {"true"}, folder_, folder_ / "gone/log", {}}).cause,
              StartsWith(failed + "its log"));
}

TEST_F(Starting, BothOutputsAreAppendedToTheLog) {
  run(script("a", "echo one; cat; echo two >&2"));
  run(script("a", "pwd"));
  EXPECT_EQ(log_of("a"), "one\ntwo\n" + folder_.string() + "\n");
}

TEST_F(Starting, WithNoLogBothOutputsGoToStandardError) {
  Launch launch = script("a", "echo one; echo two >&2");
  launch.log.clear();
  testing::internal::CaptureStderr();
  run(launch);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "one\ntwo\n");
}

TEST_F(Starting, SettingsAreAddedToTheEnvironment) {
  setenv("LAUNCH_KEPT", "kept", 1);
  setenv("LAUNCH_OWN", "replaced", 1);
  Launch launch = script("a", "echo $LAUNCH_KEPT $LAUNCH_OWN $LAUNCH_ALL $PATH");
  launch.environment = {"LAUNCH_OWN=own", "PATH=/bin"};
  run(launch, {"LAUNCH_ALL=a=b"});
  EXPECT_EQ(log_of("a"), "kept own a=b " + program_folder().string() + ":/bin\n");
}

TEST_F(Starting, NoSignalSettingOrDescriptorIsInherited) {
  const int stray = open("/dev/null", O_RDONLY);
  const auto on_pipe = std::signal(SIGPIPE, SIG_IGN);
  const auto on_child = std::signal(SIGCHLD, SIG_IGN);
  EXPECT_TRUE(run(command("ignored", {"grep", "SigIgn", "/proc/self/status"})).clean);
  run(command("blocked", {"grep", "SigBlk", "/proc/self/status"}));
  run(command("descriptors", {"ls", "/proc/self/fd"}));
  std::signal(SIGCHLD, on_child);
  std::signal(SIGPIPE, on_pipe);
  close(stray);

  // The C library keeps the two signals after the standard ones to itself.
  EXPECT_EQ(std::stoull(log_of("ignored").substr(8), nullptr, 16) & ~(3ULL << 31), 0);
  EXPECT_EQ(log_of("blocked"), "SigBlk:\t0000000000000000\n");
  EXPECT_EQ(log_of("descriptors"), "0\n1\n2\n3\n");  // 3 is the listing itself.
}

TEST_F(Starting, TheKeeperHoldsNoPipeOfTheCallersOpen) {
  int ends[2];
  ASSERT_EQ(pipe(ends), 0);
  const Launcher launcher({});
  close(ends[1]);
  EXPECT_TRUE(becomes_readable(ends[0], kLongEnough));
  close(ends[0]);
}

TEST_F(Starting, AProcessRunsUntilItsExitHasBeenReturned) {
  Launcher launcher({script("short", "exit 3"), command("long", {"sleep", "60"})});
  EXPECT_THAT(launcher.running(), IsEmpty());
  launcher.start({});
  EXPECT_THAT(launcher.running(), ElementsAre("short", "long"));
  EXPECT_THAT(launcher.exits(kLongEnough),
              ElementsAre(FieldsAre("short", false, "exited with status 3")));
  EXPECT_THAT(launcher.running(), ElementsAre("long"));
  EXPECT_THAT(launcher.exits(), IsEmpty());
}

TEST_F(Starting, ALogThatBlocksHoldsUpNobodyElse) {
  mkfifo((folder_ / "stuck.log").c_str(), 0600);
  Launcher launcher({command("stuck", {"true"}), command("free", {"true"})});
  launcher.start({});
  EXPECT_THAT(launcher.exits(kLongEnough), ElementsAre(FieldsAre("free", true, testing::_)));
}

TEST_F(Starting, ASignalEndsTheWaitForAnExit) {
  Launcher launcher({command("long", {"sleep", "60"})});
  launcher.start({});
  const auto on_alarm = std::signal(SIGALRM, [](int) {});
  const itimerval often{{0, 5000}, {0, 5000}};
  const itimerval never{};
  setitimer(ITIMER_REAL, &often, nullptr);
  const auto start = std::chrono::steady_clock::now();
  EXPECT_THAT(launcher.exits(kLongEnough), IsEmpty());
  EXPECT_LT(std::chrono::steady_clock::now() - start, kLongEnough / 2);
  setitimer(ITIMER_REAL, &never, nullptr);
  std::signal(SIGALRM, on_alarm);
}

TEST_F(Starting, AThousandProcessesNeedFewDescriptorsAndNoReader) {
  rlimit before{};
  getrlimit(RLIMIT_NOFILE, &before);
  const rlimit low{256, before.rlim_max};
  setrlimit(RLIMIT_NOFILE, &low);
  std::vector<Launch> launches;
  launches.reserve(1001);
  for (int i = 0; i < 1000; ++i) launches.push_back(command(std::to_string(i), {"true"}));
  launches.push_back(script("last", "echo $$ > pids; exec sleep 60"));
  Launcher launcher(launches);
  setrlimit(RLIMIT_NOFILE, &before);

  launcher.start({});
  announced().signal(SIGKILL);
  std::set<std::string> clean;
  for (const Exit& exit : all_exits(launcher)) {
    if (exit.clean) clean.insert(exit.name);
  }
  EXPECT_EQ(clean.size(), 1000);
}

TEST_F(Starting, AProgramIsCheckedAsALaunchWouldFindIt) {
  std::ofstream(folder_ / "model") << "exit 0\n";
  EXPECT_EQ(why_not_executable("sh", folder_), std::nullopt);
  EXPECT_EQ(why_not_executable(fs::read_symlink("/proc/self/exe").filename(), folder_),
            std::nullopt);
  EXPECT_EQ(why_not_executable("", folder_), "is not found");
  EXPECT_EQ(why_not_executable("./gone", folder_), "is not found");
  EXPECT_EQ(why_not_executable("./model", folder_), "is not executable");
  EXPECT_EQ(why_not_executable(folder_, "/"), "is not executable");
  fs::permissions(folder_ / "model", fs::perms::owner_all);
  EXPECT_EQ(why_not_executable("./model", folder_), std::nullopt);
}

}  // namespace
}  // namespace tactus::rti
