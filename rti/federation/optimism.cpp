#include "rti/federation/optimism.hpp"

#include <absl/strings/ascii.h>

#include <charconv>
#include <cmath>

namespace tactus::rti {
namespace {

// Less than any process has, so most likely a size whose unit was forgotten.
constexpr double kLeastMemory = 1e6;
constexpr double kMostMemory = 1e18;

// "64 MB" is 64,000,000 bytes. "64 MiB" counts in powers of 1024, and so does "64M", as in Docker
// and Slurm.
std::optional<double> bytes_in(const std::string& text) {
  const std::string lower = absl::AsciiStrToLower(absl::StripAsciiWhitespace(text));
  double number = 0;
  const auto [end, error] = std::from_chars(lower.data(), lower.data() + lower.size(), number);
  if (error != std::errc()) return std::nullopt;
  const std::string unit(absl::StripLeadingAsciiWhitespace(lower.substr(end - lower.data())));
  if (unit.empty() || unit == "b") return number;
  const std::size_t power = std::string_view("kmgt").find(unit.front());
  const std::string rest = unit.substr(1);
  if (power == std::string_view::npos ||
      !(rest.empty() || rest == "b" || rest == "i" || rest == "ib")) {
    return std::nullopt;
  }
  return number * std::pow(rest == "b" ? 1000 : 1024, power + 1);
}

std::optional<double> bytes_in(const Setting& setting) {
  if (setting.type == Setting::Type::integer) return static_cast<double>(setting.integer);
  if (setting.type == Setting::Type::number) return setting.number;
  return bytes_in(setting.text);
}

std::uint64_t read_memory_limit(const Section& section) {
  const Setting* limit = section.find("memory_limit");
  if (limit == nullptr) return 0;
  const auto bytes = bytes_in(*limit);
  if (bytes && *bytes >= kLeastMemory && *bytes <= kMostMemory) {
    return static_cast<std::uint64_t>(std::round(*bytes));
  }
  section.want(*limit, R"(a size of at least 1 MB, such as "64 MB" or "2 GiB")");
  return 0;
}

}  // namespace

protocols::Optimism read_optimism(const Section& section,
                                  const std::optional<protocols::Resolution>& resolution) {
  protocols::Optimism optimism;
  optimism.memory_limit = read_memory_limit(section);
  optimism.risk = section.ticks("risk", resolution).value_or(optimism.risk);
  optimism.checkpoint_interval =
      static_cast<std::uint32_t>(section.integer("checkpoint_interval").value_or(0));
  optimism.lazy_cancellation = section.choice("cancellation") == "lazy";
  return optimism;
}

}  // namespace tactus::rti
