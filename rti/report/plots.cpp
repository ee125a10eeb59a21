#include "rti/report/plots.hpp"

#include <fmt/core.h>

namespace tactus::rti {
namespace {

constexpr std::size_t kMostLines = 8;
constexpr std::size_t kPointsOnAPage = 100'000;
constexpr std::size_t kFewestPoints = 900;
constexpr std::size_t kMostPoints = 12'000;

Json json_of(const std::string& label, const Sketch& sketch) {
  Json line{{"label", label},
            {"count", sketch.count()},
            {"times", Json::array()},
            {"values", Json::array()}};
  for (const auto& [time, value] : sketch.points()) {
    line["times"].push_back(time);
    line["values"].push_back(value);
  }
  return line;
}

}  // namespace

void Plots::read(const sqlite::Connection& results) {
  sqlite::Statement series(results, "SELECT id, kind, name, count(*) OVER () FROM series");
  while (series.step()) {
    const std::size_t points =
        std::clamp<std::size_t>(kPointsOnAPage / runs_ / sqlite3_column_int64(series.handle(), 3),
                                kFewestPoints, kMostPoints);
    plots_.try_emplace(sqlite3_column_int64(series.handle(), 0),
                       Plot{series.text(1), series.text(2), points, {}, Sketch(points)});
  }
  sqlite::Statement rows(
      results,
      fmt::format("SELECT rowid, series, instance, coalesce(element, -1), time, value FROM "
                  "samples WHERE rowid > {} ORDER BY rowid",
                  last_row_));
  while (rows.step()) {
    sqlite3_stmt* row = rows.handle();
    last_row_ = sqlite3_column_int64(row, 0);
    const auto plot = plots_.find(sqlite3_column_int64(row, 1));
    if (plot == plots_.end() || sqlite3_column_type(row, 5) == SQLITE_NULL) continue;
    const Sketch::Point point{sqlite3_column_double(row, 4), sqlite3_column_double(row, 5)};
    if (!std::isfinite(point.value)) continue;
    auto& [kind, name, most_points, lines, others] = plot->second;
    const Which which{sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3)};
    const bool has_line = lines.size() < kMostLines || lines.contains(which);
    (has_line ? lines.try_emplace(which, most_points).first->second : others).add(point);
  }
}

Json Plots::to_json() const {
  Json all = Json::array();
  for (const auto& [number, plot] : plots_) {
    Json lines = Json::array();
    const bool has_instances = !plot.lines.empty() && plot.lines.rbegin()->first.first != 0;
    for (const auto& [which, sketch] : plot.lines) {
      const auto& [instance, element] = which;
      std::string label = has_instances ? fmt::format("{}[{}]", plot.kind, instance) : plot.name;
      if (element >= 0) label += fmt::format("[{}]", element);
      lines.push_back(json_of(label, sketch));
    }
    Json& json = all.emplace_back(Json{{"name", plot.kind + "." + plot.name}, {"lines", lines}});
    if (plot.others.count() > 0) json["others"] = json_of("all others", plot.others);
  }
  return all;
}

}  // namespace tactus::rti
