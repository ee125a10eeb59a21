#include "rti/observation/profile.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tactus::rti {
namespace {

// A share from which it is worth a word.
constexpr double kNotable = 0.1;
// A process that computes for this share leaves little for any other remedy.
constexpr double kDominant = 0.75;
constexpr std::size_t kMostNamed = 4;
constexpr std::size_t kMostRows = 8;

std::string percent(double share) { return fmt::format("{:.0f}%", 100 * share); }

const Profile::Process& most_by(const Profile& profile, double Profile::Process::* share) {
  return *std::ranges::max_element(profile.processes, {}, share);
}

std::string critical_path(const Profile& profile) {
  std::vector<std::string> parts;
  double named = 0;
  double computing = 0;
  for (const Profile::Process& each : profile.processes) {
    computing += std::min(each.critical, each.computing + each.rolled_back);
    if (parts.size() == kMostNamed || (!parts.empty() && each.critical < kNotable / 2)) continue;
    parts.push_back(fmt::format(R"("{}" for {})", each.name, percent(each.critical)));
    named += each.critical;
  }
  const char* rest =
      profile.paced ? "waiting for the wall clock" : "messages and their round trips";
  if (named < 0.01) return fmt::format("Nearly all of the time goes to {}.", rest);
  return fmt::format(
      "The critical path runs through {} of the time{}. About {} of it is computing, "
      "and the rest is {}.",
      fmt::join(parts, ", "), named < 1 - kNotable ? ", among others" : "", percent(computing),
      rest);
}

}  // namespace

std::optional<double> Profile::best_speedup() const {
  if (processes.empty()) return std::nullopt;
  const double most = most_by(*this, &Process::computing).computing;
  return most < 1e-4 ? std::nullopt : std::optional(1 / most);
}

bool Profile::link_is_to_blame() const {
  return limiting_link && limiting_link->blocked >= kNotable && !paced &&
         std::ranges::all_of(processes,
                             [](const Process& each) { return each.computing < kDominant; });
}

std::vector<std::string> Profile::advice() const {
  if (processes.empty() || seconds <= 0) return {};
  std::vector<std::string> lines{critical_path(*this)};
  const Process& busiest = most_by(*this, &Process::computing);
  if (busiest.computing >= kDominant) {
    lines.push_back(fmt::format(
        R"("{}" limits the run: it computes for {} of the time. Speed it up, or split it.)",
        busiest.name, percent(busiest.computing)));
  } else if (link_is_to_blame()) {
    lines.push_back(fmt::format(
        R"(The link from "{}" to "{}" limits the run: its lookahead is {} s, and its receiver )"
        "waits on it for {} of the time. A longer one needs fewer round trips.",
        limiting_link->from, limiting_link->to, limiting_link->lookahead.text(),
        percent(limiting_link->blocked)));
  }
  if (const Process& worst = most_by(*this, &Process::rolled_back); worst.rolled_back >= kNotable) {
    lines.push_back(fmt::format(
        R"("{}" spends {} of the time on work that is rolled back. Try `elastic` or `lookahead`.)",
        worst.name, percent(worst.rolled_back)));
  }
  if (const auto speedup = best_speedup(); speedup && !paced) {
    lines.push_back(fmt::format(
        R"(With these programs it could be {:.{}f} times as fast at best, since "{}" alone computes )"
        "for {:.3g} s.",
        *speedup, *speedup < 10 ? 1 : 0, busiest.name, busiest.computing * seconds));
  }
  return lines;
}

std::string to_text(const Profile& profile) {
  if (profile.processes.empty()) return "";
  const std::size_t rows = std::min(profile.processes.size(), kMostRows);
  std::size_t width = 0;
  for (std::size_t row = 0; row < rows; ++row)
    width = std::max(width, profile.processes[row].name.size());
  std::string text =
      fmt::format("\n  {:{}}  computing  rolled back  waiting  critical path\n", "", width);
  for (std::size_t row = 0; row < rows; ++row) {
    const Profile::Process& each = profile.processes[row];
    text += fmt::format("  {:{}}  {:>9}  {:>11}  {:>7}  {:>13}\n", each.name, width,
                        percent(each.computing), percent(each.rolled_back), percent(each.waiting()),
                        percent(each.critical));
  }
  if (rows < profile.processes.size())
    text += fmt::format("  and {} more\n", profile.processes.size() - rows);
  return text + fmt::format("{}\n", fmt::join(profile.advice(), "\n"));
}

}  // namespace tactus::rti
