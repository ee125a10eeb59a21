// The payloads that `params` become.
#include "tests/unit/federation/federation_file.hpp"

namespace tactus::rti {
namespace {

using namespace std::string_literals;
using protocols::Payload;
using protocols::PayloadType;
using testing::_;
using testing::ElementsAre;
using testing::FieldsAre;

class Parameters : public FederationFile {
 protected:
  static Payload payload(const std::string& value) {
    return tank("params.p = " + value).parameters.at(0).value;
  }
};

TEST_F(Parameters, AreSortedByName) {
  EXPECT_THAT(
      tank("[federate.params]\nwidth = 1\narea = 2").parameters,
      ElementsAre(FieldsAre("area", _, "plant.toml:5"), FieldsAre("width", _, "plant.toml:4")));
}

TEST_F(Parameters, ScalarsKeepTheirTypes) {
  EXPECT_THAT(payload("true"), FieldsAre(PayloadType::boolean, "\1"));
  EXPECT_THAT(payload("false"), FieldsAre(PayloadType::boolean, "\0"s));
  EXPECT_THAT(payload("-2"), FieldsAre(PayloadType::integer, "\xfe\xff\xff\xff\xff\xff\xff\xff"));
  EXPECT_THAT(payload("1.0"), FieldsAre(PayloadType::number, "\0\0\0\0\0\0\xf0\x3f"s));
  EXPECT_THAT(payload("'größe'"), FieldsAre(PayloadType::text, "größe"));
}

TEST_F(Parameters, DatesAndTimesBecomeText) {
  for (const char* date : {"2024-02-29", "07:30:00", "2024-02-29T07:30:00.25+01:00"}) {
    EXPECT_THAT(payload(date), FieldsAre(PayloadType::text, date));
  }
}

TEST_F(Parameters, OnlyAnArrayOfFloatsIsAVector) {
  EXPECT_THAT(payload("[1.0, -2.0]"),
              FieldsAre(PayloadType::vector, "\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\0\xc0"s));
  EXPECT_THAT(payload("[1.0, 2]"), FieldsAre(PayloadType::json, "[1.0,2]"));
  EXPECT_THAT(payload("[]"), FieldsAre(PayloadType::json, "[]"));
}

TEST_F(Parameters, JsonHasOneSpelling) {
  EXPECT_EQ(payload("{ 'é' = {}, b = [[1.5], [], true], a = '[', Z = 2024-02-29 }").bytes,
            R"({"Z":"2024-02-29","a":"[","b":[[1.5],[],true],"é":{}})");
  EXPECT_EQ(payload("[0, 0.1, 1e5, 1e22, 1e-7, -0.0, nan, inf, -inf]").bytes,
            "[0,0.1,100000.0,1e+22,1e-07,-0.0,NaN,Infinity,-Infinity]");
  EXPECT_EQ(payload(R"(["\"\\/\n\t\u0001é"])").bytes, R"(["\"\\/\n\t\u0001é"])");
}

TEST_F(Parameters, TheIndexExpandsInStringsAtAnyDepth) {
  const auto parameters =
      read(kTank + "count = 3\nparams = { a = '{index}', b = { c = ['{x}-{index}-{index}'] } }")
          .federates[0]
          .processes[2]
          .parameters;
  EXPECT_THAT(parameters.at(0).value, FieldsAre(PayloadType::text, "2"));
  EXPECT_EQ(parameters.at(1).value.bytes, R"({"c":["{x}-2-2"]})");
}

}  // namespace
}  // namespace tactus::rti
