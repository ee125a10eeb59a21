// Nothing that was launched outlives the run, whichever process is killed.
#include <gmock/gmock.h>
#include <sys/wait.h>

#include <csignal>
#include <optional>

#include "tests/unit/launch/fixture.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using testing::Each;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;
using testing::SizeIs;

class Ending : public LaunchTest {
 protected:
  // A wrapper that ignores SIGTERM, with a plain child, one in a session of its own, a daemon and
  // one to be stopped. They inherit its deafness.
  Launch stubborn_family() const {
    return script("family", R"(
        trap '' TERM
        echo $$ > pids
        member='echo $$ > pids; exec sleep 60'
        sh -c "$member" &
        setsid sh -c "$member" &
        (setsid sh -c "$member" &)
        sh -c 'echo $$ > pids; kill -STOP $$; exec sleep 60' &
        wait)");
  }

  // The wrapper is first.
  std::vector<Process> family_members() const {
    std::vector<Process> members;
    while (members.size() < 5) members.push_back(announced());
    return members;
  }

  // Holds a launcher in a process that leads a group of its own.
  pid_t fork_front() const {
    const pid_t front = fork();
    if (front != 0) return front;
    setpgid(0, 0);
    Launcher launcher({stubborn_family()});
    launcher.start({});
    sleep(60);
    _exit(1);
  }

  static void expect_all_to_end(const std::vector<Process>& processes,
                                std::chrono::milliseconds patience) {
    for (const Process& process : processes) {
      EXPECT_TRUE(process.ends_within(patience)) << process.pid();
      process.signal(SIGKILL);
    }
  }

  void kill_front(bool whole_group) const {
    const pid_t front = fork_front();
    ASSERT_GT(front, 0);
    std::vector<Process> all = family_members();
    all.push_back(all.front().parent());
    all.push_back(all.back().parent());
    kill(whole_group ? -front : front, SIGKILL);
    waitpid(front, nullptr, 0);
    expect_all_to_end(all, 3s);
  }

  // Signals the keeper or the guard, and returns the cause that is then reported.
  std::string cause_after(int signal, const std::string& victim) const {
    Launcher launcher({stubborn_family()});
    launcher.start({});
    const std::vector<Process> family = family_members();
    const Process keeper = family.front().parent();
    const Process guard = keeper.parent();
    const Process& target = keeper.status("Name") == victim ? keeper : guard;
    if (target.status("Name") != victim) return "no such process";
    target.signal(signal);
    expect_all_to_end(family, 3s);  // With no help from the launcher.
    return all_exits(launcher).at(0).cause;
  }
};

TEST_F(Ending, TheDestructorWaitsUntilEveryDescendantIsGone) {
  std::optional<Launcher> launcher(std::vector{stubborn_family()});
  launcher->start({});
  const std::vector<Process> family = family_members();
  launcher.reset();
  expect_all_to_end(family, 0s);
}

TEST_F(Ending, AStoppedProcessGetsToCleanUp) {
  std::optional<Launcher> launcher(
      std::vector{script("tidy", "trap 'echo bye; exit' TERM; sleep 60 & echo $$ > pids; wait")});
  launcher->start({});
  announced().signal(SIGSTOP);
  launcher.reset();
  EXPECT_EQ(log_of("tidy"), "bye\n");
}

TEST_F(Ending, AnOrphanOfAFinishedProcessEndsWithTheRun) {
  std::optional<Launcher> launcher(std::vector{script("a", "setsid sleep 60 & echo $! > pids")});
  launcher->start({});
  const Process orphan = announced();
  EXPECT_TRUE(all_exits(*launcher).at(0).clean);
  EXPECT_FALSE(orphan.has_ended());
  launcher.reset();
  EXPECT_TRUE(orphan.has_ended());
}

TEST_F(Ending, TheFrontIsKilled) { kill_front(false); }

TEST_F(Ending, TheFrontsWholeGroupIsKilled) { kill_front(true); }

TEST_F(Ending, TheKeeperIsKilled) {
  EXPECT_EQ(cause_after(SIGKILL, "tactus-keeper"),
            "was lost when the launcher's keeper process was killed by signal 9 (SIGKILL)");
}

TEST_F(Ending, TheKeeperIsAskedToEnd) {
  EXPECT_EQ(cause_after(SIGTERM, "tactus-keeper"),
            "was lost when the launcher's keeper process was killed by signal 15 (SIGTERM)");
}

TEST_F(Ending, TheGuardIsKilled) {
  EXPECT_EQ(cause_after(SIGKILL, "tactus-guard"),
            "was lost when the launcher's guard process was killed by signal 9 (SIGKILL)");
}

TEST_F(Ending, TheKeeperOutlastsTheTerminalsSignals) {
  Launcher launcher({script("a", "echo $$ > pids; exec sleep 60")});
  launcher.start({});
  const Process process = announced();
  for (const int signal : {SIGINT, SIGHUP, SIGQUIT, SIGPIPE, SIGTSTP}) {
    process.parent().signal(signal);
    process.parent().parent().signal(signal);
  }
  process.signal(SIGUSR1);
  EXPECT_THAT(all_exits(launcher), ElementsAre(Field(&Exit::cause, testing::EndsWith("USR1)"))));
}

TEST_F(Ending, OtherChildrenOfTheFrontAreLeftAlone) {
  std::optional<Launcher> launcher(
      std::vector{script("a", "echo $$ > pids; exec sleep 60"), command("b", {"sleep", "60"})});
  launcher->start({});
  const Process keeper = announced().parent();
  const pid_t bystander = fork();
  ASSERT_GE(bystander, 0);
  if (bystander == 0) _exit(static_cast<int>(sleep(60)));

  keeper.signal(SIGKILL);
  EXPECT_THAT(all_exits(*launcher), testing::AllOf(SizeIs(2), Each(Field(&Exit::clean, false))));
  EXPECT_THAT(launcher->exits(), IsEmpty());
  launcher.reset();

  kill(bystander, SIGUSR1);
  int status = 0;
  ASSERT_EQ(waitpid(bystander, &status, 0), bystander);
  EXPECT_EQ(WTERMSIG(status), SIGUSR1);
}

TEST_F(Ending, ProcessesThatObeyCostNoGracePeriod) {
  constexpr int kRuns = 20;
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < kRuns; ++i) {
    Launcher launcher(std::vector(4, script("a", "echo $$ > pids; exec sleep 60")));
    launcher.start({});
    for (int process = 0; process < 4; ++process) announced();
  }
  EXPECT_LT(std::chrono::steady_clock::now() - start, kRuns * 250ms);
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
}

TEST_F(Ending, NothingRunsWithoutAStart) {
  {
    const Launcher launcher({script("a", "echo ran")});
  }
  EXPECT_FALSE(std::filesystem::exists(folder_ / "a.log"));
}

}  // namespace
}  // namespace tactus::rti
