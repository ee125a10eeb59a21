#include "rti/report/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "rti/federation/graph.hpp"
#include "rti/federation/kinds.hpp"
#include "rti/federation/reader.hpp"
#include "rti/federation/toml_syntax.hpp"
#include "rti/observation/contact.hpp"
#include "rti/output/comparison.hpp"
#include "rti/output/database.hpp"
#include "rti/output/printing.hpp"
#include "rti/output/run_folder.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// Each has a colour of its own.
constexpr std::size_t kMostRunsPlotted = 8;
constexpr std::size_t kMostRunsListed = 500;

// As keys and values of --set.
using Settings = std::map<std::string, std::string>;

std::string text_of(const Setting& setting) {
  if (setting.type == Setting::Type::boolean) return setting.boolean ? "true" : "false";
  if (setting.type == Setting::Type::integer) return std::to_string(setting.integer);
  if (setting.type == Setting::Type::number) return float_text(setting.number);
  if (setting.items.empty()) return setting.text;
  std::vector<std::string> parts;
  parts.reserve(setting.items.size());
  for (const Setting& item : setting.items) parts.push_back(text_of(item));
  return fmt::format("[{}]", fmt::join(parts, ", "));
}

void flatten(const Setting& table, const std::string& prefix, Settings& settings) {
  for (const Setting& item : table.items) {
    if (item.type == Setting::Type::table) {
      flatten(item, prefix + item.key + ".", settings);
    } else if (!prefix.empty()) {
      settings[prefix + item.key] = text_of(item);
    } else {
      for (const Setting& each : item.items) {
        const auto word = [&](const char* key) {
          return each.find(key) ? each.find(key)->text : "";
        };
        flatten(each,
                item.key == "link" ? fmt::format("link.{}.{}.", word("from"), word("to"))
                                   : word("name") + ".",
                settings);
      }
    }
  }
}

// The measure `half_width(X)` is the interval of the measure `X`.
Json intervals_in(const Settings& settings) {
  const auto bare = [](std::string text) { return std::erase(text, ' '), text; };
  const std::string prefix = "measures.";
  std::map<std::string, std::string> by_expression;
  for (const auto& [key, expression] : settings) {
    if (key.starts_with(prefix)) by_expression[bare(expression)] = key.substr(prefix.size());
  }
  Json intervals = Json::object();
  for (const auto& [expression, name] : by_expression) {
    const std::string begun = "half_width(" + expression;
    const auto found = by_expression.lower_bound(begun + ")");
    if (found == by_expression.end()) continue;
    const std::string& whole = found->first;
    const bool has_level =
        whole.starts_with(begun + ",") && whole.find(')', begun.size()) + 1 == whole.size();
    if (whole == begun + ")" || has_level) intervals[name] = found->second;
  }
  return intervals;
}

// The object model's files may be gone, and the graph needs none.
Json graph_of(const std::string& text, const Settings& settings) try {
  std::vector<Override> overrides;
  if (settings.contains("federation.fom"))
    overrides.push_back({"federation.fom", "[]", "the report"});
  const Federation federation = read_federation(text, "results.sqlite", ".", overrides);
  Json graph{{"nodes", Json::array()}, {"edges", Json::array()}};
  for (const Federate& each : federation.federates) {
    graph["nodes"].push_back({{"name", each.name},
                              {"count", each.processes.size()},
                              {"kind", each.function ? "function" : name_of(each.kind)}});
  }
  for (const Edge& edge : edges_of(federation)) {
    graph["edges"].push_back({{"from", edge.from},
                              {"to", edge.to},
                              {"lookahead", federation.resolution.seconds(edge.lookahead)},
                              {"topics", edge.topics}});
  }
  return graph;
} catch (const Mistake&) {
  return Json::object();
}

Json progress_in(const sqlite::Connection& results) {
  Json progress = Json::array();
  if (!sqlite::Statement(results, "SELECT 1 FROM sqlite_master WHERE name = 'progress'").step())
    return progress;
  for (sqlite::Statement row(results, "SELECT wall_seconds, time FROM progress"); row.step();) {
    progress.push_back(
        {sqlite3_column_double(row.handle(), 0), sqlite3_column_double(row.handle(), 1)});
  }
  return progress;
}

// Runs that differ only in their seeds are replications of one point.
Comparison compare(const Json& runs, const std::vector<Settings>& settings) {
  std::set<std::string> keys;
  for (const Settings& each : settings) {
    std::vector<Settings::value_type> differing;
    std::ranges::set_symmetric_difference(each, settings.front(), std::back_inserter(differing));
    for (const auto& [key, value] : differing) keys.insert(key);
  }
  keys.erase("federation.seed");
  Comparison comparison{{keys.begin(), keys.end()}, {}};
  std::map<std::vector<std::string>, std::size_t> places;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    std::vector<std::string> values;
    values.reserve(keys.size());
    for (const std::string& key : keys)
      values.push_back(settings[index].contains(key) ? settings[index].at(key) : "(none)");
    const auto [place, is_new] = places.emplace(values, comparison.points.size());
    if (is_new) comparison.points.push_back({values, {}});
    const Json& result = runs[index]["result"];
    comparison.points[place->second].runs.push_back(
        {index, {}, result.contains("measures") ? dump(result) : ""});
  }
  return comparison;
}

}  // namespace

Findings::Findings(std::vector<fs::path> folders)
    : folders_(std::move(folders)),
      plots_(std::min(folders_.size(), kMostRunsPlotted),
             Plots(std::min(folders_.size(), kMostRunsPlotted))) {}

Json Findings::read() {
  Json runs = Json::array();
  std::vector<Settings> settings;
  const std::size_t listed = std::min(folders_.size(), kMostRunsListed);
  std::size_t plotted = 0;
  for (const fs::path& folder : folders_) {
    try {
      const sqlite::Connection results = open_results(folder);
      sqlite::Statement row(
          results, "SELECT name, started, seed, file, status, time, sync, result FROM run");
      row.step();
      Settings own;
      flatten(parse_toml_document(row.text(3), results_of(folder)), "", own);
      Json result = Json::parse(row.text(7), nullptr, false);
      if (!result.is_object()) {
        const bool killed = row.text(4) == "running" && !is_going_on(folder);
        result = {{"status", killed ? "killed" : row.text(4)},
                  {"time", sqlite3_column_double(row.handle(), 5)},
                  {"sync", row.text(6)}};
      }
      Json run{{"folder", folder.string()},
               {"name", row.text(0)},
               {"started", row.text(1)},
               {"seed", row.text(2)},
               {"intervals", intervals_in(own)}};
      // They are spread evenly, so that each part of a sweep has its share.
      if (plotted < plots_.size() && runs.size() >= plotted * listed / plots_.size()) {
        run["colour"] = plotted;
        Plots& plots = plots_[plotted++];
        plots.read(results);
        run["plots"] = plots.to_json();
        run["progress"] = progress_in(results);
      } else {
        result.erase("profile");
      }
      run["result"] = std::move(result);
      if (graph_.is_null()) graph_ = graph_of(row.text(3), own);
      runs.push_back(std::move(run));
      settings.push_back(std::move(own));
    } catch (const std::runtime_error& error) {
      if (folders_.size() == 1) throw Mistake(error.what());
      print_warnings({fmt::format("the report leaves out {}: {}", folder.string(), error.what())});
    }
  }
  if (runs.empty()) throw Mistake("none of the runs can be read");

  const Comparison comparison = compare(runs, settings);
  for (const Comparison::Point& point : comparison.points) {
    for (const Comparison::Run& run : point.runs) runs[run.seed]["settings"] = point.values;
  }
  const std::size_t count = runs.size();
  if (count > kMostRunsListed) runs.erase(runs.begin() + kMostRunsListed, runs.end());
  return {{"count", count},
          {"keys", comparison.keys},
          {"summary", Json::parse(to_json(comparison, "", ""))["summary"]},
          {"graph", graph_},
          {"runs", std::move(runs)}};
}

}  // namespace tactus::rti
