#include "rti/routing/units.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <udunits2.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "formats/spelling.hpp"

namespace tactus::rti {
namespace {

using System = std::unique_ptr<ut_system, decltype(&ut_free_system)>;
using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;
using Converter = std::unique_ptr<cv_converter, decltype(&cv_free)>;

// What engineers write and the database lacks, or reads otherwise: to it "pu" is a pico atomic mass
// unit and "mph" a milliphot. Each takes prefixes.
constexpr auto kSymbols = std::to_array<std::pair<const char*, const char*>>({{"Wh", "W h"},
                                                                              {"Ah", "A h"},
                                                                              {"VAh", "V A h"},
                                                                              {"var", "V A"},
                                                                              {"VAr", "V A"},
                                                                              {"VAR", "V A"},
                                                                              {"Var", "V A"},
                                                                              {"varh", "V A h"},
                                                                              {"pu", "1"},
                                                                              {"Nm", "N m"},
                                                                              {"deg", "degree"},
                                                                              {"mph", "mi/h"},
                                                                              {"kph", "km/h"}});

System load_system() {
  ut_set_error_message_handler(ut_ignore);
  System system(ut_read_xml(nullptr), ut_free_system);
  if (!system) {
    ut_status status{};
    throw UnitError(
        fmt::format("the database of units, {}, cannot be read. Install libudunits2-data, or set "
                    "UDUNITS2_XML_PATH.",
                    ut_get_path_xml(nullptr, &status)));
  }
  for (const auto& [symbol, meaning] : kSymbols) {
    // A user's own database may lack the meaning or have the symbol, and then it has the last word.
    const Unit unit(ut_parse(system.get(), meaning, UT_ASCII), ut_free);
    if (unit) ut_map_symbol_to_unit(symbol, UT_ASCII, unit.get());
  }
  return system;
}

std::string suggestion(const std::string& text, const std::string& other) {
  const std::vector<std::string> common{
      other,   "W",    "kW",   "MW",       "Wh",   "kWh",    "MWh",   "V",      "kV",     "A",
      "VA",    "kVA",  "MVA",  "var",      "kvar", "Mvar",   "pu",    "Hz",     "rpm",    "K",
      "degC",  "degF", "Pa",   "kPa",      "bar",  "m",      "km",    "kg",     "m/s",    "km/h",
      "m^3/s", "kg/s", "watt", "kilowatt", "volt", "ampere", "meter", "second", "celsius"};
  for (const std::string& unit : common) {
    if (unit != text && absl::AsciiStrToLower(unit) == absl::AsciiStrToLower(text)) {
      return formats::did_you_mean(text, {unit});
    }
  }
  const std::string near = *formats::nearest(text, common);
  return near != text && formats::looks_like(text, near) ? formats::did_you_mean(text, {near}) : "";
}

Unit parse(const std::string& text, const std::string& other) {
  static const System system = load_system();
  std::string spelling = text;
  absl::StripAsciiWhitespace(&spelling);
  if (spelling == "-" || spelling == "p.u.") spelling = "1";
  Unit unit(ut_parse(system.get(), spelling.c_str(), UT_UTF8), ut_free);
  if (!unit)
    throw UnitError(fmt::format(R"("{}" is not a known unit.{})", text, suggestion(text, other)));
  return unit;
}

// The library takes the radian for 1, and would turn 1 Hz into 9.55 rpm.
long power_of_angle(const Unit& unit) {
  std::array<char, 256> buffer{};
  ut_format(unit.get(), buffer.data(), buffer.size() - 1, UT_ASCII | UT_DEFINITION);
  const std::string definition = buffer.data();  // Such as "0.1047 s-1.rad".
  const std::size_t at = definition.find("rad");
  if (at == std::string::npos) return 0;
  const long power = std::strtol(definition.c_str() + at + 3, nullptr, 10);
  return power == 0 ? 1 : power;
}

// The decimal of a few digits that `number` is but for the library's rounding, if there is one.
std::optional<std::string> short_decimal(double number, double tolerance) {
  std::string text = fmt::format("{:.9e}", number);
  const double error = std::abs(std::strtod(text.c_str(), nullptr) - number);
  return error <= std::abs(number) * tolerance ? std::optional(text) : std::nullopt;
}

// The library goes through base units, so that 1000 may come out as 999.9999999999999.
double tidy_scale(double scale) {
  constexpr double kTolerance = 4e-15;
  if (const auto text = short_decimal(scale, kTolerance))
    return std::strtod(text->c_str(), nullptr);
  const auto inverse = short_decimal(1 / scale, kTolerance);
  return inverse ? static_cast<double>(1 / std::strtold(inverse->c_str(), nullptr)) : scale;
}

// Either zero goes to a round number, or a round number goes to zero, as 32 degF does to 0 degC.
double tidy_offset(double offset, double scale) {
  constexpr double kTolerance = 1e-13;  // An offset is the difference of two larger numbers.
  if (const auto text = short_decimal(offset, kTolerance))
    return std::strtod(text->c_str(), nullptr);
  const auto root = short_decimal(offset / scale, kTolerance);
  return root ? std::strtod(root->c_str(), nullptr) * scale : offset;
}

}  // namespace

UnitChange unit_change(const std::string& from, const std::string& to) {
  if (from == to || from.empty() || to.empty()) return {};
  const Unit given = parse(from, to);
  const Unit wanted = parse(to, from);
  const Converter converter(ut_get_converter(given.get(), wanted.get()), cv_free);
  if (!converter) throw UnitError("they measure different things.");
  if (power_of_angle(given) != power_of_angle(wanted)) {
    throw UnitError(
        R"(only one counts an angle, so a factor of 2 pi is in doubt. Turns a second are "rps".)");
  }
  const auto convert = [&](double value) { return cv_convert_double(converter.get(), value); };
  constexpr double kFar = 0x1p100;  // So far out that the offset costs no digits.
  const double offset = convert(0);
  const double scale = (convert(kFar) - offset) / kFar;
  // The library also converts to reciprocals and logarithms.
  if (!std::isnormal(scale) || !std::isfinite(offset) ||
      std::abs(convert(1) - offset - scale) > 1e-9 * (std::abs(scale) + std::abs(offset))) {
    throw UnitError("no factor and offset turn one into the other.");
  }
  const double tidy = tidy_scale(scale);
  return {tidy, tidy_offset(offset, tidy)};
}

}  // namespace tactus::rti
