// JSON in and out of the federation's values.
#include "federates/stdio/json.hpp"

#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <random>

namespace tactus::stdio {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Value read(std::string_view text) {
  JsonReader reader(text);
  Value value = read_value(reader);
  reader.finish();
  return value;
}

std::string written(ValueView value) {
  std::string out;
  append_value(out, value);
  return out;
}

TEST(Json, AValueGetsTheSimplestTypeThatHoldsIt) {
  const std::vector<std::pair<std::string, Type>> cases{
      {"null", Type::null},
      {"true", Type::boolean},
      {"false", Type::boolean},
      {"9223372036854775807", Type::integer},
      {"-9223372036854775808", Type::integer},
      {"9223372036854775808", Type::json},
      {"1.0", Type::number},
      {"-0.0", Type::number},
      {"1e+300", Type::number},
      {"NaN", Type::number},
      {"-Infinity", Type::number},
      {R"("é")", Type::text},
      {R"("\ud800")", Type::json},
      {"[1.0,NaN,Infinity]", Type::vector},
      {"[1.0,2]", Type::json},
      {"[1.0,null]", Type::json},
      {"[]", Type::json},
      {"{}", Type::json},
  };
  for (const auto& [text, type] : cases) {
    EXPECT_EQ(read(text).type(), type) << text;
    EXPECT_EQ(written(read(text)), text);
  }
}

TEST(Json, EverySpellingGivesOneCanonicalText) {
  EXPECT_EQ(read(R"( { "é" : 1, "b" : 1, "a" : [ 1E2, 0.50, {"y":[],"x":{}} ], "b" : 2 } )").data(),
            R"({"a":[100.0,0.5,{"x":{},"y":[]}],"b":2,"é":1})");
  EXPECT_EQ(read("[340282366920938463463374607431768211455]").data(),
            "[340282366920938463463374607431768211455]");
  EXPECT_EQ(read(R"(["\u0041\/\u00e9\uD83D\uDE00\u000a\u0000\"\\\uD83D\u0041\uDE0A"])").data(),
            R"(["A/é😀\n\u0000\"\\\ud83dA\ude0a"])");
}

TEST(Json, NumbersAreWrittenAsPythonWritesThem) {
  EXPECT_EQ(written(Value::of(std::vector{0.1, 1e5, 1e15, 1e16, 1e-4, 1e-5, 5e-324})),
            "[0.1,100000.0,1000000000000000.0,1e+16,0.0001,1e-05,5e-324]");
  EXPECT_EQ(written(read("[1e999,-1e999,1e-999]")), "[Infinity,-Infinity,0.0]");
  EXPECT_EQ(written(Value::of(-std::nan("7"))), "NaN");
}

TEST(Json, DoublesComeBackBitForBit) {
  std::mt19937_64 bits(1);
  for (int i = 0; i < 100'000; ++i) {
    const auto any = std::bit_cast<double>(bits());
    int exponent = 0;
    const double moderate = std::ldexp(std::frexp(any, &exponent), i % 80 - 20);
    if (std::isnan(any)) continue;
    for (const Value& value : {Value::of(any), Value::of(moderate)}) {
      ASSERT_EQ(read(written(value)).data(), value.data()) << written(value);
    }
  }
}

TEST(Json, OnlyTwoNumericPartsMakeAComplexNumber) {
  const Value value = read(R"({"im": -2, "re": 1.5})");
  EXPECT_EQ(value.type(), Type::complex);
  EXPECT_EQ(written(value), R"({"re":1.5,"im":-2.0})");
  for (const char* text : {R"({"re":1})", R"({"re":1,"im":"2"})", R"({"re":1,"im":2,"x":3})"}) {
    EXPECT_EQ(read(text).type(), Type::json) << text;
  }
}

TEST(Json, BytesAreBase64) {
  EXPECT_EQ(written({Type::bytes, ""}), R"("")");
  EXPECT_EQ(written({Type::bytes, "f"}), R"("Zg==")");
  EXPECT_EQ(written({Type::bytes, "fooba"}), R"("Zm9vYmE=")");
  EXPECT_EQ(written({Type::bytes, "\xFF\xFE\xFD"}), R"("//79")");
}

TEST(Json, InvalidTextIsRepairedOnItsWayOut) {
  EXPECT_EQ(written({Type::text, "é\xFF-\xED\xA0\x80-\xC3"}),
            "\"é\uFFFD-\uFFFD\uFFFD\uFFFD-\uFFFD\"");
}

TEST(Json, AnExcerptEndsBetweenCharacters) {
  const std::string start(99, 'a');
  EXPECT_EQ(excerpt(start + "éb"), start + "é...");
}

TEST(Json, OnlyStrictJsonIsRead) {
  for (const char* text :
       {"",          "01",          "1.",         ".5",       "+1",           "1e",
        "-",         "-NaN",        "nan",        "inf",      "True",         "nul",
        "[1,]",      "[,1]",        "[1 2]",      "[1",       "[1}",          "{'a':1}",
        "{\"a\" 1}", "{\"a\":}",    "{\"a\":1,}", "\"a",      "\"\\",         "\"\\x\"",
        "\"\\u12\"", "\"\\u-123\"", "\"\t\"",     "\"\xFF\"", "\"\xC0\x80\"", "{} {}"}) {
    EXPECT_THROW(read(text), BadAnswer) << text;
    JsonReader reader(text);
    EXPECT_THROW((reader.skip(), reader.finish()), BadAnswer) << text;
  }
  EXPECT_THAT([] { read("[1;2]"); }, ThrowsMessage<BadAnswer>(HasSubstr("',' or ']' at byte 3")));
}

TEST(Json, NestingIsLimited) {
  const auto nested = [](int depth) { return std::string(depth, '[') + std::string(depth, ']'); };
  EXPECT_EQ(read(nested(200)).data(), nested(200));
  for (const int depth : {201, 1'000'000}) {
    EXPECT_THAT([&] { read(nested(depth)); }, ThrowsMessage<BadAnswer>(HasSubstr("200 deep")));
  }
}

}  // namespace
}  // namespace tactus::stdio
