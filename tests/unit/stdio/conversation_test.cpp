// The exchange of lines with real programs, and the ways in which they leave.
#include "federates/stdio/conversation.hpp"

#include <gmock/gmock.h>

#include <csignal>

namespace tactus::stdio {
namespace {

using testing::ExitedWithCode;
using testing::HasSubstr;
using testing::KilledBySignal;
using testing::ThrowsMessage;

std::vector<std::string> shell(const std::string& script) { return {"sh", "-c", script}; }

// Runs `talk` with the program, and returns the log.
template <class Talk>
std::string log_of(const std::string& script, const Talk& talk) {
  testing::internal::CaptureStdout();
  {
    Conversation program(shell(script));
    talk(program);
  }
  return testing::internal::GetCapturedStdout();
}

// As the adapter does: two calls, then a long advance.
void call_twice(const std::string& script, const std::string& line = "go\n") {
  Conversation program(shell(script));
  program.ask(line);
  program.watch();
  program.ask(line);
  program.watch();
  sleep(10);
  _exit(99);
}

TEST(Conversation, OtherLinesGoToTheLog) {
  std::vector<std::string> answers;
  const std::string log = log_of(
      R"(read a; printf '\357\273\277{"a":1}\r\n'
         read b; printf 'hello\n\n[1]\n \t{"b":2}\n'
         read stop; printf '{"late":3}\n%s' "$stop")",
      [&](Conversation& program) {
        answers.emplace_back(program.ask("a\n"));
        answers.emplace_back(program.ask("b\n"));
        program.finish("bye\n");
      });
  EXPECT_THAT(answers, testing::ElementsAre(R"({"a":1})", R"({"b":2})"));
  EXPECT_EQ(log, "hello\n\n[1]\n{\"late\":3}\nbye\n");
}

TEST(Conversation, TheLastAnswerNeedsNoNewlineAndTheProgramMayThenExit) {
  Conversation program(shell("read a; printf '{}'; exit 4"));
  EXPECT_EQ(program.ask("a\n"), "{}");
  EXPECT_EQ(program.finish("stop\n").status, 4);
}

TEST(Conversation, AProgramMayWriteAllItsAnswersAndExit) {
  Conversation program(shell("printf '{1}\n{2}\n{3}'"));
  for (const std::string answer : {"{1}", "{2}"}) {
    EXPECT_EQ(program.ask("go\n"), answer);
    program.watch();
  }
  EXPECT_EQ(program.ask("go\n"), "{3}");
}

TEST(Conversation, AProgramMayAnswerWhileItReadsALongLine) {
  Conversation program({"cat"});
  std::string line = "{";
  line.resize(50'000'000, 'x');
  EXPECT_TRUE(program.ask(line + "\n") == line);
  EXPECT_EQ(program.ask("{}\n"), "{}");
}

TEST(Conversation, TheProgramHasItsOwnSurroundings) {
  setenv("TACTUS_RTI", "tcp://127.0.0.1:1", 1);
  unsetenv("PYTHONUNBUFFERED");
  Conversation program(shell("read a; echo \"{$TACTUS_RTI,$PYTHONUNBUFFERED}\"; kill -PIPE $$"));
  EXPECT_EQ(program.ask("a\n"), "{,1}");
  EXPECT_EQ(program.finish("stop\n").signal, SIGPIPE);
}

TEST(Conversation, AProgramThatCannotBeExecutedIsNamed) {
  EXPECT_THAT([] { Conversation({"no-such-model"}); },
              ThrowsMessage<CannotExecute>(HasSubstr("\"no-such-model\" cannot be executed")));
}

TEST(Conversation, AnAbandonedProgramSeesItsInputEnd) {
  EXPECT_EQ(log_of("cat; echo tidied", [](Conversation&) {}), "tidied\n");
  EXPECT_EQ(log_of("exec sleep 600", [](Conversation&) {}), "");
}

TEST(LineReader, ALineHasALimit) {
  const Pipe pipe = open_pipe();
  LineReader lines(pipe.reader.get(), -1, 4);
  ASSERT_EQ(write(pipe.writer.get(), "{12345", 6), 6);
  EXPECT_TRUE(lines.fill());
  EXPECT_FALSE(lines.has_answer());
  EXPECT_THROW(lines.fill(), std::length_error);
}

TEST(ConversationDeathTest, AnExitInPlaceOfAnAnswerIsCopied) {
  EXPECT_EXIT(call_twice("read a; exit 3"), ExitedWithCode(3),
              "the program \"sh\" exited with status 3 before the run ended\n");
  EXPECT_EXIT(call_twice("read a; echo {}"), ExitedWithCode(0), "\"done\": true to leave early");
}

TEST(ConversationDeathTest, ADeathDuringAnAdvanceIsCopied) {
  EXPECT_EXIT(call_twice("ulimit -c 0; read a; echo {}; read b; echo {}; kill -SEGV $$"),
              KilledBySignal(SIGSEGV), "killed by signal 11 \\(SIGSEGV\\)");
}

// The descendant lasts until this process has closed the program's input.
TEST(ConversationDeathTest, ADescendantThatHoldsThePipeDoesNotHideADeath) {
  EXPECT_EXIT(call_twice("read a; exec 3<&0; cat <&3 & exit 5"), ExitedWithCode(5), "status 5");
}

TEST(ConversationDeathTest, ADeathIsNoticedDuringALongLine) {
  EXPECT_EXIT(call_twice("exit 6", std::string(1'000'000, 'x') + "\n"), ExitedWithCode(6), "6");
}

TEST(ConversationDeathTest, AProgramThatClosesAStreamHasLeft) {
  EXPECT_EXIT(call_twice("exec sleep 60 >&-"), ExitedWithCode(1), "closed its output");
  EXPECT_EXIT(call_twice("read a; exec <&-; echo {}; exec sleep 60"), ExitedWithCode(1),
              "closed its input");
}

}  // namespace
}  // namespace tactus::stdio
