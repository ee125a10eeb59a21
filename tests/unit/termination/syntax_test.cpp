#include "tests/unit/termination/watch.hpp"

namespace tactus::protocols {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::string mistake(std::string_view text) {
  return mistake_in([&] { Expression::parse(text); });
}

std::string repeated(std::string_view text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

TEST(Syntax, OperatorsBindAsInMathematics) {
  EXPECT_THAT(value_of("1 + 2 * 3"), Is(7));
  EXPECT_THAT(value_of("(1 + 2) * 3"), Is(9));
  EXPECT_THAT(value_of("10 - 3 - 2"), Is(5));
  EXPECT_THAT(value_of("24 / 4 / 2 % 2"), Is(1));
  EXPECT_THAT(value_of("-7 % 3"), Is(-1));
  EXPECT_THAT(value_of("-2^2"), Is(-4));
  EXPECT_THAT(value_of("2^3^2"), Is(512));
  EXPECT_THAT(value_of("2^-1 + abs(-3)"), Is(3.5));
  EXPECT_THAT(value_of("true or false and false"), Is(true));
  EXPECT_THAT(value_of("not 1 > 2 and 2 != 3"), Is(true));
}

TEST(Syntax, NumbersAndTimes) {
  EXPECT_THAT(value_of("1e5 == 100_000"), Is(true));
  EXPECT_THAT(value_of(".5 + 2.5E-1"), Is(0.75));
  EXPECT_THAT(value_of("1 and .5"), Is(true));
  EXPECT_THAT(value_of(R"("10 min")"), Is(600));
  EXPECT_THAT(value_of("'2h' + 1 d"), Is(93'600));
  EXPECT_THAT(value_of("100ms"), Is(0.1));
  EXPECT_THAT(value_of("3 µs"), Is(3e-6));
  EXPECT_THAT(value_of("min(2 min, 1_000 s)"), Is(120));
}

TEST(Syntax, ReferencesComeWithTheirColumns) {
  EXPECT_THAT(
      Expression::parse("kühler.größe + torus.cell[2].heat[0] + `my-fmu`.`body.v`").references(),
      ElementsAre(FieldsAre("kühler", "größe", 1), FieldsAre("torus.cell", "heat", 16),
                  FieldsAre("my-fmu", "body.v", 40)));
}

TEST(Syntax, KeywordsAreOrdinaryNamesNextToADot) {
  EXPECT_THAT(value_of("tank.count + tank.now + sum.total + not.or + not[0].or + max(now.max)",
                       {{"tank.count", 1.0},
                        {"tank.now", 2.0},
                        {"sum.total", 4.0},
                        {"not.or", 8.0},
                        {"now.max", 32.0}}),
              Is(55));
}

TEST(Syntax, HabitsFromOtherLanguagesGetAdvice) {
  EXPECT_EQ(mistake("a.x = 1"), R"(5: "=" is not an operator. Write "==")");
  EXPECT_THAT(mistake("a.x && a.y"), HasSubstr(R"(Write "and")"));
  EXPECT_THAT(mistake("a.x || a.y"), HasSubstr(R"(Write "or")"));
  EXPECT_THAT(mistake("!a.x"), HasSubstr(R"(Write "not")"));
  EXPECT_THAT(mistake("a.x ** 2"), HasSubstr(R"(Write "^")"));
  EXPECT_THAT(mistake("a.x > 1 AND a.y"), HasSubstr(R"(Did you mean "and"?)"));
  EXPECT_THAT(mistake("a.x == True"), HasSubstr(R"(Did you mean "true"?)"));
  EXPECT_THAT(mistake("now() > 1"), HasSubstr("without parentheses"));
  EXPECT_THAT(mistake("1 < a.x < 3"), AllOf(StartsWith("9: "), HasSubstr("a < b and b < c")));
}

TEST(Syntax, MistakesInNamesGetAdvice) {
  EXPECT_THAT(mistake("time > 2"), HasSubstr(R"(Did you mean "now"?)"));
  EXPECT_THAT(mistake("level > 2"), HasSubstr("Write KIND.NAME"));
  EXPECT_THAT(mistake("my-tank.level"), HasSubstr("backquotes"));
  EXPECT_THAT(mistake("tank.2nd"), HasSubstr("backquotes"));
  EXPECT_THAT(mistake("a.b.c.d"), HasSubstr("at most three parts"));
  EXPECT_THAT(mistake("server[-1].x"), HasSubstr("whole number"));
  EXPECT_THAT(mistake("server[1.5].x"), HasSubstr("whole number"));
  EXPECT_THAT(mistake("torus[1].cell.x"), HasSubstr("just before the attribute"));
}

TEST(Syntax, MistakesInCallsGetAdvice) {
  EXPECT_THAT(mistake("time_agv(a.x)"), HasSubstr(R"(Did you mean "time_avg"?)"));
  EXPECT_THAT(mistake("avg(a.x)"), HasSubstr(R"(Did you mean "mean"?)"));
  EXPECT_THAT(mistake("sqrt(a.x)"), HasSubstr("The functions are abs, sum,"));
  EXPECT_THAT(mistake("sum(a.x, a.y)"), HasSubstr("one argument, not 2"));
  EXPECT_THAT(mistake("max()"), HasSubstr("not 0"));
  EXPECT_THAT(mistake("ago(a.x)"), HasSubstr("a value and a delay"));
  EXPECT_THAT(mistake("ago(a.x, a.y)"), StartsWith("10: the delay of ago must be a constant"));
  EXPECT_THAT(mistake("ago(a.x, 1 - 2)"), HasSubstr("0 or more"));
}

TEST(Syntax, BrokenTextIsPointedAt) {
  EXPECT_THAT(mistake("  "), HasSubstr("empty"));
  EXPECT_THAT(mistake("a.x >"), AllOf(StartsWith("6: expected a value"), HasSubstr("the end")));
  EXPECT_THAT(mistake("(a.x"), StartsWith(R"-(5: expected an operator or ")")-"));
  EXPECT_THAT(mistake("a.x)"), HasSubstr("closes nothing"));
  EXPECT_THAT(mistake("now > \"1 s"), StartsWith("7: this \" is never closed"));
  EXPECT_THAT(mistake("now > 3 parsecs"), StartsWith(R"(7: "3 parsecs" is not a time)"));
  EXPECT_THAT(mistake("1__0"), HasSubstr("malformed"));
  EXPECT_THAT(mistake("1e999"), HasSubstr("out of range"));
  EXPECT_THAT(mistake("a.x # 1"), StartsWith(R"(5: "#" has no meaning)"));
}

TEST(Syntax, NestingIsLimitedButLengthIsNot) {
  const std::vector<Setting> one{{"a.x", 1.0}};
  EXPECT_THAT(
      value_of(repeated("abs(0 or 1 and 0 < 0 + 1 * ", 200) + "a.x" + repeated(")", 200), one),
      Is(1));
  for (const char* opening : {"(", "-", "not ", "2^", "abs(", "a.x["}) {
    EXPECT_THAT(mistake(repeated(opening, 50'000) + "1"), HasSubstr("more than 200 deep"));
  }
  EXPECT_THAT(value_of("a.x" + repeated(" + a.x", 50'000), one), Is(50'001));
  EXPECT_THAT(value_of(repeated("a.x > 1 or ", 50'000) + "a.x", one), Is(true));
  EXPECT_EQ(value_of("a.x" + repeated("[0]", 50'000), one), kNull);
}

}  // namespace
}  // namespace tactus::protocols
