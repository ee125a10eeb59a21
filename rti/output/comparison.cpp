#include "rti/output/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "protocols/termination/student.hpp"
#include "rti/observation/json.hpp"
#include "rti/output/columns.hpp"
#include "rti/output/table_writer.hpp"

namespace tactus::rti {
namespace {

constexpr double kLevel = 0.95;

struct Line {
  const Comparison::Point* point;
  std::string measure;
  std::vector<double> values{};
  protocols::Estimate estimate{NAN, NAN, NAN};
};

std::vector<Line> summarize(const Comparison& comparison) {
  std::vector<Line> lines;
  for (const Comparison::Point& point : comparison.points) {
    std::map<std::string, std::size_t> places;
    const auto note = [&](const std::string& measure, const Json& value) {
      const auto [place, is_new] = places.emplace(measure, lines.size());
      if (is_new) lines.push_back({&point, measure});
      if (value.is_null()) return;
      lines[place->second].values.push_back(value.is_boolean() ? double(value.get<bool>())
                                                               : value.get<double>());
    };
    note("(time)", {});
    for (const Comparison::Run& run : point.runs) {
      if (run.result.empty()) continue;
      const Json result = Json::parse(run.result);
      if (result["status"] == "failed" || result["status"] == "interrupted") continue;
      note("(time)", result["time"]);
      for (const auto& [name, value] : result["measures"].items()) {
        if (!value.is_array()) note(name, value);
        for (std::size_t index = 0; value.is_array() && index < value.size(); ++index) {
          note(fmt::format("{}[{}]", name, index), value[index]);
        }
      }
    }
  }
  for (Line& line : lines) {
    if (!line.values.empty()) line.estimate = protocols::estimate_mean(line.values, kLevel);
  }
  return lines;
}

std::vector<std::pair<std::string, double>> figures_of(const Line& line) {
  const auto [mean, deviation, half_width] = line.estimate;
  return {{"mean", mean},
          {"deviation", deviation},
          {"half_width", half_width},
          {"low", mean - half_width},
          {"high", mean + half_width}};
}

// A number stays one, so that it can be sorted and plotted.
Json typed(const std::string& value) {
  Json parsed = Json::parse(value, nullptr, false);
  return parsed.is_number() ? parsed : Json(value);
}

Json settings_of(const Comparison& comparison, const Comparison::Point& point) {
  Json settings = Json::object();
  for (std::size_t index = 0; index < point.values.size(); ++index) {
    settings[comparison.keys[index]] = typed(point.values[index]);
  }
  return settings;
}

}  // namespace

std::string to_text(const Comparison& comparison) {
  const auto shown = [](double number, int digits) {
    return std::isnan(number) ? "unknown" : fmt::format("{:.{}g}", number, digits);
  };
  std::vector<std::vector<std::string>> rows{comparison.keys};
  rows.front().insert(rows.front().end(), {"measure", "runs", "mean", "95% +/-"});
  for (const Line& line : summarize(comparison)) {
    auto& row = rows.emplace_back(line.point->values);
    row.insert(row.end(), {line.measure, std::to_string(line.values.size()),
                           shown(line.estimate.mean, 7), shown(line.estimate.half_width, 3)});
  }
  return in_columns(rows);
}

std::string to_json(const Comparison& comparison, const std::string& status,
                    const std::string& error) {
  Json json{{"status", status}, {"summary", Json::array()}, {"runs", Json::array()}};
  for (const Line& line : summarize(comparison)) {
    Json row{{"settings", settings_of(comparison, *line.point)},
             {"measure", line.measure},
             {"runs", line.values.size()}};
    for (const auto& [name, figure] : figures_of(line)) row[name] = figure;
    json["summary"].push_back(std::move(row));
  }
  for (const Comparison::Point& point : comparison.points) {
    for (const Comparison::Run& run : point.runs) {
      if (run.result.empty()) continue;
      Json row{{"settings", settings_of(comparison, point)},
               {"seed", run.seed},
               {"folder", run.folder.string()}};
      row.update(Json::parse(run.result));
      json["runs"].push_back(std::move(row));
    }
  }
  if (!error.empty()) json["error"] = error;
  return dump(json);
}

void write_summary(const Comparison& comparison, const std::filesystem::path& file) {
  std::vector<std::string> columns = comparison.keys;
  columns.insert(columns.end(), {"measure", "runs"});
  for (const auto& [name, figure] : figures_of({nullptr, {}})) columns.push_back(name);
  TableWriter writer(file, TableWriter::Format::csv, columns);
  for (const Line& line : summarize(comparison)) {
    std::vector<Cell> row;
    for (const std::string& value : line.point->values) {
      const Json cell = typed(value);
      row.push_back(cell.is_number() ? Cell(cell.get<double>()) : Cell(value));
    }
    row.insert(row.end(), {line.measure, std::ssize(line.values)});
    for (const auto& [name, figure] : figures_of(line)) row.emplace_back(figure);
    writer.write(row);
  }
  writer.close();
}

}  // namespace tactus::rti
