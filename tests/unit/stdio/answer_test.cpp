// What an answer may hold, and what is said about one that is wrong.
#include "federates/stdio/answer.hpp"

#include <gmock/gmock.h>

#include "federates/stdio/json.hpp"

namespace tactus::stdio {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;
using testing::Pair;

std::string cause(Op op, std::string_view line) {
  try {
    read_answer(op, line);
  } catch (const BadAnswer& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Answer, EveryKeyIsRead) {
  const Answer answer = read_answer(Op::start, R"({
      "declare": {"level": "m", "spills": null}, "rollback": true,
      "publish": [{"topic": "level", "value": 1.5, "delay": "100 ms", "to": "house[7]",
                   "priority": -2}, {"topic": "spills"}],
      "set": {"spills": 3}, "next": 2, "done": true, "error": "dry"})");
  EXPECT_THAT(answer.declare, Optional(ElementsAre(Pair("level", "m"), Pair("spills", ""))));
  ASSERT_EQ(answer.publish.size(), 2);
  EXPECT_EQ(answer.publish[0].topic, "level");
  EXPECT_EQ(answer.publish[0].value.data(), Value::of(1.5).data());
  EXPECT_EQ(answer.publish[0].delay, WrittenTime("100 ms"));
  EXPECT_EQ(answer.publish[0].to, "house[7]");
  EXPECT_EQ(answer.publish[0].priority, -2);
  EXPECT_EQ(answer.publish[1].value.type(), Type::null);
  EXPECT_EQ(answer.set.at(0).second.data(), Value::of(3).data());
  EXPECT_EQ(answer.next, WrittenTime(2.0));
  EXPECT_TRUE(answer.rollback && answer.done);
  EXPECT_EQ(answer.error, "dry");
}

TEST(Answer, PromisesAreRead) {
  const Answer answer = read_answer(Op::step, R"({"lookahead": "5 ms", "promise": 2,
      "promise_unless_input": 3.5, "appoint": {"house[7]": 4, "pump": "1h", "tank": null}})");
  EXPECT_EQ(answer.lookahead, WrittenTime("5 ms"));
  EXPECT_EQ(answer.promise, WrittenTime(2.0));
  EXPECT_EQ(answer.promise_unless_input, WrittenTime(3.5));
  EXPECT_THAT(answer.appoint,
              ElementsAre(Pair("house[7]", WrittenTime(4.0)), Pair("pump", WrittenTime("1h"))));
  EXPECT_THAT(cause(Op::step, R"({"appoint": 4})"), HasSubstr("receivers and times, not 4"));
}

TEST(Answer, NullIsAbsenceExceptForNext) {
  const Answer answer = read_answer(Op::start, R"({"declare": null, "done": null, "error": null,
      "set": null, "publish": [{"topic": "a", "delay": null, "to": null, "priority": null}]})");
  EXPECT_FALSE(answer.declare || answer.done || answer.error || answer.replaces_next);
  EXPECT_FALSE(answer.publish.at(0).delay || answer.publish.at(0).to);

  const Answer cleared = read_answer(Op::step, R"({"next": null})");
  EXPECT_TRUE(cleared.replaces_next && !cleared.next);
}

TEST(Answer, AStateIsKeptByteForByte) {
  const std::string state =
      R"({"z": 340282366920938463463374607431768211455, "a": [1.50, "\u0041"]})";
  const std::string line = "{\"state\": " + state + " }";
  EXPECT_EQ(read_answer(Op::save, line).state, state);
  EXPECT_EQ(read_answer(Op::save, R"({"state":null})").state, "null");
  EXPECT_EQ(cause(Op::save, "{}"), R"(it has no "state")");
  EXPECT_EQ(cause(Op::restore, "{}"), "accepted");
}

TEST(Answer, ALogIsOneLineOrMany) {
  EXPECT_THAT(read_answer(Op::start, R"({"log": "a"})").log, ElementsAre("a"));
  EXPECT_THAT(read_answer(Op::step, R"({"log": ["a", ""]})").log, ElementsAre("a", ""));
  EXPECT_THAT(read_answer(Op::step, R"({"log": null})").log, ElementsAre());
  EXPECT_EQ(cause(Op::step, R"({"log": 1})"),
            R"("log" must be a string or an array of strings, not 1)");
  EXPECT_EQ(cause(Op::step, R"({"log": ["a", 1]})"), R"(a line of "log" must be a string, not 1)");
}

TEST(Answer, AValueToCommitIsKeptByteForByte) {
  EXPECT_EQ(read_answer(Op::step, R"({"on_commit": {"z": 1.50, "a": NaN} })").on_commit,
            R"({"z": 1.50, "a": NaN})");
  EXPECT_EQ(read_answer(Op::start, R"({"on_commit": false})").on_commit, "false");
  EXPECT_EQ(read_answer(Op::step, R"({"on_commit": null})").on_commit, "");
  EXPECT_EQ(cause(Op::commit, "{}"), "accepted");
  EXPECT_EQ(cause(Op::commit, R"({"next": 1})"), R"(unknown key "next"; the valid keys are error)");
}

TEST(Answer, AnUnknownKeyIsNamedWithTheValidOnes) {
  EXPECT_EQ(cause(Op::step, R"({"declare": {}})"),
            R"(unknown key "declare"; the valid keys are publish, set, next, done, error, )"
            "lookahead, promise, promise_unless_input, appoint, log, on_commit");
  EXPECT_THAT(cause(Op::step, R"({"publish": [{"topic": "a", "dealy": null}]})"),
              HasSubstr(R"("dealy" in a publication; the valid keys are topic, value, delay)"));
}

TEST(Answer, AWrongTypeIsNamed) {
  EXPECT_EQ(cause(Op::step, R"({"done": 1})"), R"("done" must be true or false, not 1)");
  EXPECT_THAT(cause(Op::step, R"({"publish": {"topic": "a"}})"), HasSubstr("must be an array"));
  EXPECT_THAT(cause(Op::step, R"({"publish": [{"value": 1}]})"), HasSubstr(R"(no "topic")"));
  EXPECT_THAT(cause(Op::step, R"({"next": [1]})"), HasSubstr("must be seconds"));
  EXPECT_THAT(cause(Op::step, R"({"set": []})"), HasSubstr("must be an object"));
  EXPECT_THAT(cause(Op::start, R"({"declare": {"a": 1}})"), HasSubstr("a unit must be a string"));
  for (const std::string priority : {"0.5", "2147483648", "NaN", "\"1\""}) {
    EXPECT_THAT(cause(Op::step, R"({"publish": [{"topic": "a", "priority": )" + priority + "}]}"),
                HasSubstr("32 bits, not " + priority));
  }
}

}  // namespace
}  // namespace tactus::stdio
