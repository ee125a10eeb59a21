// Random expressions over a scenario's attributes, each with its text and its own plain evaluation.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/simulation/dice.hpp"

namespace tactus::simulation {

struct Scenario;

// `steps` is a counter. It and `swing` are set from start-up on, and the first two are not.
enum class Attribute : std::uint8_t { seen, level, steps, swing, local_clock, messages_received };
inline constexpr std::array kAttributes{"seen",  "level",       "steps",
                                        "swing", "local_clock", "messages_received"};

using Maybe = std::optional<double>;
using Readings = std::array<Maybe, kAttributes.size()>;
using Board = std::vector<Readings>;  // By actor.

struct Formula {
  std::string text;
  // `actor` is the instance that an aggregate has come to.
  std::function<Maybe(const Board& board, int actor)> value;
};

// The user's function that formulas call. It gets a vector.
inline constexpr const char* kFunction = "weigh";
double weigh(const std::vector<double>& numbers);

// Counters are compared with constants up to about `reach`.
Formula draw_condition(const Scenario& scenario, Dice& dice, int reach);
Formula draw_measure(const Scenario& scenario, Dice& dice);

}  // namespace tactus::simulation
