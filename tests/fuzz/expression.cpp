// Expressions. The input is one, and after a line break the values that attributes take.
#include <array>
#include <cmath>
#include <map>

#include "protocols/termination/stability.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {
namespace {

using namespace protocols;

// A kind's first letter decides how many instances it has, and whether more may be created.
class Names {
 public:
  Binding bind(const Reference& reference) {
    const unsigned letter = static_cast<unsigned char>(reference.kind[0]);
    constexpr std::array<std::uint64_t, 4> kInstances{1, 2, 0, 3};
    const Binding binding{.kind = number(reference.kind),
                          .instances = kInstances[letter % 4],
                          .slot = number(reference.kind + '\n' + reference.name),
                          .creatable = letter % 5 == 4,
                          .counter = reference.name.starts_with('s')};
    if (reference.name != "id" || binding.creatable) reported.push_back(binding);
    return binding;
  }

  std::vector<Binding> reported;

 private:
  std::uint32_t number(const std::string& name) {
    return numbers_.emplace(name, numbers_.size()).first->second;
  }

  std::map<std::string, std::uint32_t> numbers_;
};

AttributeValue value_of(unsigned byte) {
  constexpr std::array kNumbers{
      0.0, 1.0, 2.0, -0.5, 1e308, 5e-324, HUGE_VAL, -HUGE_VAL, expressions::kNotANumber};
  const double number = kNumbers[byte % kNumbers.size()];
  if (byte < 'a') return number;
  if (byte == 'z') return {};
  return std::vector<double>(byte % 4, number);
}

void follow(Evaluator& evaluator, const Names& names, std::string_view story, bool is_condition) {
  Ticks now{0};
  for (int instant = 0; instant < 8 && now != kEndOfTime; ++instant) {
    evaluator.open(now);
    for (const Binding& binding : names.reported) {
      const std::uint64_t instances = binding.instances + (binding.creatable ? 2 : 0);
      if (instances == 0) continue;
      const unsigned byte = take_byte(story);
      evaluator.set(binding.slot, (byte + instant) % instances, value_of(byte + instant));
    }
    evaluator.close();
    evaluator.value(0);
    if (is_condition) evaluator.holds(0);
    expect(evaluator.next_due() > now, "time goes on");
    now = std::min(evaluator.next_due(), add(now, Ticks{std::int64_t{1} << take_byte(story) % 60}));
  }
}

}  // namespace

void try_input(std::string_view input) {
  const std::string_view text = take_until(input, '\n');
  try {
    Names names;
    const Bound bound =
        Bound::of(Expression::parse(text), [&](const Reference& each) { return names.bind(each); });
    Evaluator measure({});
    measure.add_measure(bound.expression, bound.binder());
    follow(measure, names, input, false);
    Evaluator condition({});
    condition.add_condition(bound.expression, bound.binder());
    is_stable(bound);
    doom_of(bound);
    follow(condition, names, input, true);
  } catch (const ExpressionError& error) {
    expect(error.column() <= text.size() + 1, "a mistake has its place in the text");
  }
}

std::vector<std::string> seeds() {
  return {"time_avg(sum(server.v[1])) > ago(tank.x, 2 s)\n1a2bz"};
}

}  // namespace tactus::fuzz
