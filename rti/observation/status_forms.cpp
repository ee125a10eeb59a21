// A snapshot for a terminal, and for Prometheus.
#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include <array>

#include "rti/observation/json.hpp"
#include "rti/observation/snapshot.hpp"
#include "rti/output/columns.hpp"
#include "rti/output/printable.hpp"

namespace tactus::rti {
namespace {

std::string cell_for(const Json& value) {
  if (value.is_string()) return value;
  return value.is_null() ? "-" : fmt::format("{}", value.get<double>());
}

std::string line_for(const Json& status) {
  const std::string state = status.at("state");
  std::string text = fmt::format("{} is {} at {} s", cell_for(status.at("federation")), state,
                                 cell_for(status.at(state == "paused" ? "pause" : "time")));
  if (!status.at("until").is_null()) text += fmt::format(" of {} s", cell_for(status["until"]));
  for (const Json& condition : status.at("holding"))
    text += fmt::format(R"(, where "{}" holds)", cell_for(condition));
  const double still = status.at("standstill_seconds");
  if (still >= 1 && !status.at("waiting_for").is_null())
    text +=
        fmt::format(". For {:.0f} s it has waited for {}", still, cell_for(status["waiting_for"]));
  return printable(text + ".");
}

struct Metric {
  const char* name;
  const char* key;
  const char* meaning;
};

constexpr std::array kOfTheRun{
    Metric{"time_seconds", "time", "The simulated time that the run has reached."},
    Metric{"wall_seconds_total", "wall_seconds", "How long it has run."},
    Metric{"standstill_seconds", "standstill_seconds", "How long its time has stood still."}};
constexpr std::array kOfAProcess{
    Metric{"federate_time_seconds", "time", "The simulated time of its last call."},
    Metric{"federate_queued_events", "queued", "The events that wait in it."},
    Metric{"federate_inbound_batches", "inbound", "The batches on their way to it."},
    Metric{"federate_calls_total", "calls", "Its committed calls."},
    Metric{"federate_rolled_back_calls_total", "rolled_back", "Its calls that were undone."},
    Metric{"federate_computing_seconds_total", "computing_seconds", "Its time in calls."}};

std::string heading_of(const Metric& metric) {
  return fmt::format("# HELP tactus_{0} {1}\n# TYPE tactus_{0} {2}\n", metric.name, metric.meaning,
                     std::string_view(metric.name).ends_with("_total") ? "counter" : "gauge");
}

std::string label(const char* name, const Json& value) {
  return fmt::format(R"({}="{}")", name,
                     absl::StrReplaceAll(value.get<std::string>(),
                                         {{"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}}));
}

}  // namespace

std::string status_line(const std::string& json) { return line_for(Json::parse(json)); }

std::string status_table(const std::string& json) {
  const Json status = Json::parse(json);
  std::vector<std::vector<std::string>> rows{
      {"federate", "state", "for", "time", "next", "lookahead", "queued", "inbound", "waits for"}};
  for (const Json& each : status.at("federates")) {
    auto& row = rows.emplace_back();
    for (const char* key : {"name", "state", "seconds", "time", "next", "lookahead", "queued",
                            "inbound", "waits_for"})
      row.push_back(cell_for(each.at(key)));
    row[2] = fmt::format("{:.1f} s", each["seconds"].get<double>());
  }
  std::string chain;
  for (const Json& each : status.at("chain")) chain += cell_for(each.at("text")) + ".\n";
  return line_for(status) + "\n\n" + in_columns(rows) +
         (chain.empty() ? "" : "\n" + printable(chain));
}

std::string prometheus_metrics(const std::string& json) {
  const Json status = Json::parse(json);
  const std::string run = label("federation", status.at("federation"));
  std::string text;
  const auto add = [&](const Metric& metric, const std::string& labels, const Json& value) {
    if (!value.is_null())
      text += fmt::format("tactus_{}{{{}{}}} {}\n", metric.name, run, labels, cell_for(value));
  };
  const auto labels_of = [](const Json& process) {
    return "," + label("federate", process["name"]);
  };
  for (const Metric& metric : kOfTheRun) {
    text += heading_of(metric);
    add(metric, "", status.at(metric.key));
  }
  constexpr Metric kState{"state", "", "1 for the state that the run is in."};
  text += heading_of(kState);
  add(kState, "," + label("state", status.at("state")), 1);
  for (const Metric& metric : kOfAProcess) {
    text += heading_of(metric);
    for (const Json& each : status.at("federates"))
      add(metric, labels_of(each), each.at(metric.key));
  }
  constexpr Metric kItsState{"federate_state", "", "1 for the state that it is in."};
  text += heading_of(kItsState);
  for (const Json& each : status.at("federates"))
    add(kItsState, labels_of(each) + "," + label("state", each.at("state")), 1);
  return text;
}

}  // namespace tactus::rti
