#include "rti/output/result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "rti/observation/json.hpp"

namespace tactus::rti {
namespace {

// A shorter run has little to measure, and nobody asks why it is slow.
constexpr double kSecondsWorthAdvice = 1;

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

Json json_of(const Result& result) {
  Json json{{"status", to_text(result.status)},
            {"time", result.time.seconds()},
            {"sync", result.sync.empty() ? Json() : Json(result.sync)},
            {"measures", Json::object()}};
  for (const auto& [name, outcome] : result.measures) {
    json["measures"][name] = std::visit(Overloaded{[](std::monostate) { return Json(); },
                                                   [](const auto& known) { return Json(known); }},
                                        outcome);
  }
  if (!result.conditions.empty()) json["conditions"] = result.conditions;
  if (result.held_at) json["held_at"] = result.held_at->seconds();
  if (!result.date.empty()) json["date"] = result.date;
  if (result.digest) json["digest"] = digest_text(*result.digest);
  for (const auto& [name, figure] : result.stats.all()) {
    json["stats"][name] = std::visit([](auto number) { return Json(number); }, figure);
  }
  for (const auto& [federate, sync] : result.federate_sync) json["federate_sync"][federate] = sync;
  for (const auto& [time, sync, why] : result.choices) {
    json["choices"].push_back({{"time", time.seconds()}, {"sync", sync}, {"why", why}});
  }
  if (!result.unrepeatable.empty()) {
    json["repeatable"] = false;
    json["why_not_repeatable"] = result.unrepeatable;
  }
  if (result.profile) json["profile"] = rti::json_of(*result.profile);
  if (!result.warnings.empty()) json["warnings"] = result.warnings;
  if (!result.error.empty()) json["error"] = result.error;
  return json;
}

std::string ending_of(const Result& result) {
  constexpr std::array kEndings{"The run reached `until` at", "Nothing is left to do after",
                                "Interrupted at", "Failed at"};
  if (result.status != protocols::Status::stopped)
    return kEndings[static_cast<std::size_t>(result.status) - 1];
  const bool several = result.conditions.size() > 1;
  std::string subject = several ? "The stop conditions" : "The stop condition";
  if (!result.conditions.empty())
    subject += fmt::format(R"( "{}")", fmt::join(result.conditions, R"(", ")"));
  if (result.held_at)
    return fmt::format("{} held at {} s, and all ran on to", subject, result.held_at->text());
  return subject + (several ? " hold at" : " holds at");
}

}  // namespace

protocols::Counters Result::Stats::all() const {
  protocols::Counters figures{{"events", events},
                              {"undelivered", undelivered},
                              {"rolled_back", rolled_back},
                              {"control_messages", control_messages},
                              {"wall_seconds", wall_seconds}};
  figures.insert(figures.end(), more.begin(), more.end());
  return figures;
}

Result Result::of_mistake(std::string error) {
  Result result;
  result.error = std::move(error);
  result.mistake = true;
  return result;
}

int Result::exit_status() const {
  if (signal != 0) return 128 + signal;
  if (mistake) return 2;
  return finished() || (stopped_by_order && error.empty()) ? 0 : 1;
}

std::string to_text(protocols::Status status) {
  constexpr std::array kNames{"stopped", "until", "quiescent", "interrupted", "failed"};
  return kNames[static_cast<std::size_t>(status)];
}

std::string to_text(const protocols::Outcome& outcome) {
  return std::visit(Overloaded{[](std::monostate) { return std::string("unknown"); },
                               [](const std::vector<double>& vector) {
                                 return fmt::format("[{}]", fmt::join(vector, ", "));
                               },
                               [](const auto& scalar) { return fmt::format("{}", scalar); }},
                    outcome);
}

std::string digest_text(std::uint64_t digest) { return fmt::format("{:016x}", digest); }

std::string to_text(const Result& result) {
  std::string text = fmt::format("{} {} s{}.\n", ending_of(result), result.time.text(),
                                 result.date.empty() ? "" : " (" + result.date + ")");
  std::size_t width = 0;
  for (const auto& [name, outcome] : result.measures) width = std::max(width, name.size());
  for (const auto& [name, outcome] : result.measures) {
    text += fmt::format("  {:{}} = {}\n", name, width, to_text(outcome));
  }
  const Result::Stats& stats = result.stats;
  text += fmt::format("{} events under {}", stats.events, result.sync);
  for (const auto& [federate, sync] : result.federate_sync) {
    text += fmt::format(", {} under {}", federate, sync);
  }
  text += fmt::format(" in {:.2f} s", stats.wall_seconds);
  if (stats.rolled_back > 0) text += fmt::format("; {} more rolled back", stats.rolled_back);
  if (stats.undelivered > 0) text += fmt::format("; {} sent and not delivered", stats.undelivered);
  text += ".\n";
  if (!result.unrepeatable.empty()) text += "Not repeatable: " + result.unrepeatable + ".\n";
  if (result.digest) text += fmt::format("Digest: {}\n", digest_text(*result.digest));
  if (result.profile && result.profile->seconds >= kSecondsWorthAdvice)
    text += to_text(*result.profile);
  return text;
}

std::string to_json(const Result& result) { return dump(json_of(result)); }

std::string to_json(const std::vector<Result>& runs, const std::string& error) {
  Json json{{"status", error.empty() ? "ok" : "failed"}, {"runs", Json::array()}};
  if (!runs.empty() && runs.back().signal != 0) json["status"] = "interrupted";
  for (const Result& run : runs) json["runs"].push_back(json_of(run));
  if (!error.empty()) json["error"] = error;
  return dump(json);
}

std::string to_json_of_check(const std::vector<std::string>& warnings) {
  return dump({{"status", "ok"}, {"warnings", warnings}});
}

}  // namespace tactus::rti
