#include "rti/routing/units.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numbers>
#include <tuple>
#include <vector>

namespace tactus::rti {
namespace {

using testing::HasSubstr;

std::string refusal(const std::string& from, const std::string& to) {
  try {
    unit_change(from, to);
  } catch (const UnitError& error) {
    return error.what();
  }
  return "converted";
}

TEST(Units, ScalesAreTheNearestDoubles) {
  const std::vector<std::tuple<std::string, std::string, double>> cases{
      {"kW", "W", 1000},
      {"W", "kW", 0.001},
      {"mW", "MW", 1e-9},
      {"m^3/s", "L/s", 1000},
      {"m3/h", "m³/s", 1.0 / 3600},
      {"kWh", "J", 3.6e6},
      {"kWh", "kW h", 1},
      {"MWh", "kWh", 1000},
      {"mAh", "C", 3.6},
      {"%", "1", 0.01},
      {"pu", "%", 100},
      {"p.u.", "-", 1},
      {"bar", "kPa", 100},
      {"kvar", "var", 1000},
      {"Mvar", "kVAr", 1000},
      {"kVA", "VA", 1000},
      {"kNm", "N m", 1000},
      {"mph", "kph", 1.609344},
      {"km/h", "m/s", 5.0 / 18},
      {"rps", "rpm", 60},
      {" ft ", "m", 0.3048}};
  for (const auto& [from, to, scale] : cases) {
    EXPECT_EQ(unit_change(from, to).scale, scale) << from << " to " << to;
    EXPECT_EQ(unit_change(from, to).offset, 0) << from << " to " << to;
  }
  EXPECT_NEAR(unit_change("rpm", "rad/s").scale, std::numbers::pi / 30, 1e-15);
  EXPECT_NEAR(unit_change("deg", "rad").scale, std::numbers::pi / 180, 1e-16);
}

TEST(Units, TemperaturesHaveOffsets) {
  EXPECT_EQ(unit_change("degC", "K"), (UnitChange{1, 273.15}));
  EXPECT_EQ(unit_change("K", "°C"), (UnitChange{1, -273.15}));
  EXPECT_EQ(unit_change("°C", "degF"), (UnitChange{1.8, 32}));
  EXPECT_EQ(unit_change("degF", "degC"), (UnitChange{5.0 / 9, -32 * (5.0 / 9)}));
  EXPECT_EQ(unit_change("degC/s", "K/s"), UnitChange{});
}

TEST(Units, EqualOrMissingTextsNeedNoMeaning) {
  EXPECT_EQ(unit_change("widgets", "widgets"), UnitChange{});
  EXPECT_EQ(unit_change("", "widgets"), UnitChange{});
}

TEST(Units, WhatWouldBeWrongIsRefused) {
  EXPECT_THAT(refusal("kW", "V"), HasSubstr("different things"));
  EXPECT_THAT(refusal("pu", "kg"), HasSubstr("different things"));
  EXPECT_EQ(refusal("KW", "W"), R"("KW" is not a known unit. Did you mean "kW"?)");
  EXPECT_THAT(refusal("W", "kilowat"), HasSubstr(R"(Did you mean "kilowatt"?)"));
  EXPECT_THAT(refusal("Hz", "rpm"), HasSubstr("angle"));
  EXPECT_THAT(refusal("s", "Hz"), HasSubstr("no factor"));
  EXPECT_THAT(refusal("dBm", "W"), HasSubstr("no factor"));
  EXPECT_THAT(refusal("W", "dBm"), HasSubstr("no factor"));
}

}  // namespace
}  // namespace tactus::rti
