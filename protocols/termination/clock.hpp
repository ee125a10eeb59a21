// `now`, and its comparison with a constant in exact ticks.
#pragma once

#include <optional>
#include <vector>

#include "protocols/termination/cell.hpp"
#include "protocols/termination/syntax_tree.hpp"
#include "protocols/time/resolution.hpp"

namespace tactus::protocols::expressions {

// `now OP tick`. The tick is kBeforeTime or kEndOfTime for a constant that lies outside time.
struct ClockTest {
  Binary op;
  Ticks tick;

  // The instants at which its answer differs from that of one tick earlier.
  std::vector<Ticks> turning_points() const;
};

// The test that `node` amounts to, if it compares a constant with `now`, or with `now` shifted and
// scaled by constants.
std::optional<ClockTest> as_clock_test(const Node& node, const Resolution& resolution);

// Whether its value can change at any tick at all.
bool moves_with_time(const Node& node, const Resolution& resolution);

// A constant that is not negative, as a delay; kEndOfTime if it is longer than time.
Ticks as_delay(const Node& constant, const Resolution& resolution);

CellPointer clock_test_cell(ClockTest test);
// The seconds since `origin`, and unknown before it.
CellPointer clock_cell(Ticks origin, const Resolution& resolution);

}  // namespace tactus::protocols::expressions
