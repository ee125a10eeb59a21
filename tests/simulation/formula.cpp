#include "tests/simulation/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {
namespace {

using Text = std::string_view;

Maybe operate(Text op, Maybe a, Maybe b) {
  if (op == "and" && (a == 0.0 || b == 0.0)) return 0;
  if (op == "or" && (a.value_or(0) != 0 || b.value_or(0) != 0)) return 1;
  if (!a || !b) return {};
  if (op == "and" || op == "or") return op == "and";
  if (op == "+") return *a + *b;
  if (op == "-") return *a - *b;
  if (op == "*") return *a * *b;
  if (op == "%") return std::fmod(*a, *b);
  if (op == "/") return *a / *b;
  return (op.find('<') != Text::npos && *a < *b) || (op.find('>') != Text::npos && *a > *b) ||
         (op == "!=" ? *a != *b : op.back() == '=' && *a == *b);
}

// Every value within an aggregate is a small multiple of 1/4, so its sums are exact.
Maybe aggregate(Text name, const std::vector<double>& known) {
  const auto trues = std::ssize(known) - std::ranges::count(known, 0.0);
  const double sum = std::accumulate(known.begin(), known.end(), 0.0);
  if (name == "sum") return sum;
  if (name == "count") return trues;
  if (name == "any") return trues > 0;
  if (known.empty()) return {};
  if (name == "all") return trues == std::ssize(known);
  if (name == "mean") return sum / static_cast<double>(known.size());
  return name == "min" ? std::ranges::min(known) : std::ranges::max(known);
}

Formula constant(double number) {
  return {fmt::format("({})", number), [number](const Board&, int) { return number; }};
}

Formula join(Formula a, Text op, Formula b) {
  return {fmt::format("({} {} {})", a.text, op, b.text),
          [a = a.value, op, b = b.value](const Board& board, int actor) {
            return operate(op, a(board, actor), b(board, actor));
          }};
}

class Drawer {
 public:
  Drawer(const Scenario& scenario, Dice& dice, int reach)
      : scenario_(scenario), dice_(dice), reach_(reach), only_complete_(dice.percent(70)) {}

  Formula condition(int depth) {
    const int lot = depth == 0 ? 99 : dice_.between(0, 99);
    if (lot < 35) {
      Formula left = condition(depth - 1);
      const Text op = dice_.one_of({"and", "and", "or"});
      return join(std::move(left), op, condition(depth - 1));
    }
    if (lot < 42) {
      const Formula inner = condition(depth - 1);
      return {"(not " + inner.text + ")", [value = inner.value](const Board& board, int actor) {
                return operate("==", value(board, actor), 0);
              }};
    }
    if (dice_.percent(10)) return compared(call(), 3);
    if (dice_.percent(70)) return compared(number(1), 3 * reach_);
    const Species& species = some_species();
    const Text name = dice_.one_of({"any", "all"});
    return over(name, species, compared(each(species), reach_));
  }

  Formula number(int depth) {
    if (depth > 0 && dice_.percent(30)) {
      Formula left = number(depth - 1);
      if (dice_.percent(25)) return join(std::move(left), "/", constant(dice_.one_of({3.0, -7.0})));
      const Text op = dice_.one_of({"+", "-", "*"});
      return join(std::move(left), op, number(depth - 1));
    }
    const Species& species = some_species();
    if (!species.actors.empty() && dice_.percent(15)) {
      const int actor = dice_.one_of(species.actors);
      return attribute(species, scenario_.name_of(actor), actor);
    }
    if (dice_.percent(15)) return over("count", species, compared(each(species), reach_));
    const Text name = dice_.one_of({"sum", "sum", "mean", "min", "max"});
    return over(name, species, each(species));
  }

 private:
  const Species& some_species() {
    const auto draw = [this] { return &scenario_.species[dice_.below(scenario_.species.size())]; };
    const Species* species = draw();
    for (int left = 3; left > 0 && species->type.empty(); --left) species = draw();
    return *species;
  }

  // The test's created entities set nothing, and so must not come into an aggregate.
  bool is_creatable(const Species& species) const {
    return std::ranges::any_of(
        species.actors, [&](int actor) { return scenario_.actors[actor].child.has_value(); });
  }

  Formula attribute(const Species& species, const std::string& kind, std::optional<int> only = {}) {
    const int index = dice_.between(only_complete_ ? 2 : 0, is_creatable(species) ? 3 : 5);
    Formula formula{kind + "." + kAttributes[index], [index, only](const Board& board, int actor) {
                      return board[only.value_or(actor)][index];
                    }};
    if (Attribute(index) != Attribute::local_clock) return formula;
    return join(std::move(formula), "-", constant(static_cast<double>(scenario_.start)));
  }

  Formula each(const Species& species) {
    const std::string kind = scenario_.name_of(species);
    Formula first = attribute(species, kind);
    if (dice_.percent(60)) return first;
    if (dice_.percent(25)) return join(std::move(first), "%", constant(3));
    const Text op = dice_.one_of({"+", "-", "*"});
    if (is_creatable(species) || dice_.percent(50))
      return join(std::move(first), op, attribute(species, kind));
    const int base = species.actors.empty() ? 0 : species.actors.front();
    return join(std::move(first), op,
                {kind + ".id", [base](const Board&, int actor) { return actor - base; }});
  }

  Formula compared(Formula left, int most) {
    const Text op = dice_.one_of({">=", ">", "==", "==", "==", "<", "<=", "!="});
    const int bound =
        op.front() == '<' ? dice_.between(-3, 1) : dice_.between(0, dice_.one_of({3, most}));
    return join(std::move(left), op, constant(bound));
  }

  static Formula over(Text name, const Species& species, const Formula& inner) {
    return {fmt::format("{}({})", name, inner.text),
            [name, actors = species.actors, value = inner.value](const Board& board, int) {
              std::vector<double> known;
              for (const int actor : actors) {
                if (const Maybe each = value(board, actor)) known.push_back(*each);
              }
              return aggregate(name, known);
            }};
  }

  Formula call() {
    const Species& species = some_species();
    const Formula inner = each(species);
    return {fmt::format("{}({})", kFunction, inner.text),
            [actors = species.actors, value = inner.value](const Board& board, int) {
              std::vector<double> all;
              all.reserve(actors.size());
              for (const int actor : actors) all.push_back(value(board, actor).value_or(NAN));
              return weigh(all);
            }};
  }

  const Scenario& scenario_;
  Dice& dice_;
  int reach_;
  bool only_complete_;  // So that processes can keep all that it reads.
};

}  // namespace

double weigh(const std::vector<double>& numbers) {
  double sum = 0;
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    if (!std::isnan(numbers[index])) sum += numbers[index] * static_cast<double>(index + 1);
  }
  return std::fmod(sum, 17);
}

// Most are drawn again until they seem false at the start, or many runs would end there.
Formula draw_condition(const Scenario& scenario, Dice& dice, int reach) {
  Readings first{1, std::nullopt, 1, 0, scenario.start, 0};
  const Board board(scenario.actors.size(), first);
  Formula formula = Drawer(scenario, dice, reach).condition(2);
  for (int left = dice.percent(85) ? 5 : 0; left > 0 && formula.value(board, 0) == 1.0; --left) {
    formula = Drawer(scenario, dice, reach).condition(2);
  }
  return formula;
}

Formula draw_measure(const Scenario& scenario, Dice& dice) {
  return Drawer(scenario, dice, 8).number(1);
}

}  // namespace tactus::simulation
