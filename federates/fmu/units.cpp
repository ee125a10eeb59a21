#include "units.hpp"

#include <algorithm>
#include <cctype>

#include "wording.hpp"

namespace tactus::fmu {
namespace {

bool is_plain_symbol(const std::string& symbol) {
  constexpr std::string_view kSymbols =
      " m mm cm km s ms min h kg A mA kA K degC degF mol cd rad deg rpm Hz kHz N kN Pa kPa MPa bar "
      "J kJ MJ Wh kWh MWh W mW kW MW V mV kV VA kVA MVA var kvar Mvar L ";
  return kSymbols.find(' ' + symbol + ' ') != std::string_view::npos;
}

// Such as "kg.m2" and "m/s2", but not "W/m2K" or "J/kg.K", whose divisors are in doubt.
bool is_plain(const std::string& name) {
  const auto is_letter = [](unsigned char each) { return std::isalpha(each) != 0; };
  const auto is_power = [](unsigned char each) {
    return std::isdigit(each) != 0 || each == '^' || each == '-';
  };
  bool divides = false;
  for (auto at = name.begin();; ++at) {
    const auto end = std::find_if_not(at, name.end(), is_letter);
    if (!is_plain_symbol({at, end})) return false;
    at = std::find_if_not(end, name.end(), is_power);
    if (at == name.end()) return true;
    if (divides || (*at != '.' && *at != '*' && *at != '/')) return false;
    divides = *at == '/';
  }
}

}  // namespace

Units::Units(const Xml& xml) : xml_(xml) {
  for (const pugi::xml_node unit : xml.root().child("UnitDefinitions").children("Unit")) {
    if (const pugi::xml_node base = unit.child("BaseUnit")) {
      definitions_.emplace(unit.attribute("name").value(), base);
    }
  }
}

std::string Units::spelling(const std::string& name, bool is_relative) const {
  if (is_relative && name == "degC") return "K";
  const auto found = definitions_.find(name);
  if (found == definitions_.end()) return name;
  const pugi::xml_node base = found->second;
  const double factor = xml_.number<double>(base, "factor").value_or(1);
  const double offset = xml_.number<double>(base, "offset").value_or(0);
  if (is_plain(name) && (offset == 0 || !is_relative)) return name;

  std::string text = factor == 1 ? "" : decimal(factor);
  for (const char* symbol : {"kg", "m", "s", "A", "K", "mol", "cd", "rad"}) {
    const int power = xml_.number<int>(base, symbol).value_or(0);
    if (power == 0) continue;
    text.append(text.empty() ? "" : " ").append(symbol);
    if (power != 1) text += "^" + std::to_string(power);
  }
  if (text.empty()) text = "1";
  return offset == 0 || is_relative ? text : "(" + text + ") @ " + decimal(offset / factor);
}

}  // namespace tactus::fmu
