// The recorded series of one run, cut down to what a page can draw.
#pragma once

#include <map>
#include <string>

#include "rti/observation/json.hpp"
#include "rti/output/sqlite.hpp"
#include "rti/report/sketch.hpp"

namespace tactus::rti {

class Plots {
 public:
  // `runs` is how many share the page.
  explicit Plots(std::size_t runs) : runs_(runs) {}

  // Takes in the rows that are new since the last call.
  void read(const sqlite::Connection& results);
  Json to_json() const;

 private:
  using Which = std::pair<std::int64_t, std::int64_t>;  // An instance, and an element or -1.

  struct Plot {
    std::string kind;
    std::string name;
    std::size_t most_points = 0;
    std::map<Which, Sketch> lines{};
    Sketch others{0};  // All that get no line of their own.
  };

  std::size_t runs_;
  std::map<std::int64_t, Plot> plots_;
  std::int64_t last_row_ = 0;
};

}  // namespace tactus::rti
