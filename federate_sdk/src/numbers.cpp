#include "federate_sdk/src/numbers.hpp"

#include <algorithm>
#include <cmath>

#include "federate_sdk/src/values.hpp"

namespace tactus::detail {

std::optional<Numbers> Numbers::of(ValueView value) {
  if (value.type() == Type::boolean) return std::nullopt;
  auto attribute = to_attribute(value);
  if (!attribute) return std::nullopt;
  if (const auto* number = std::get_if<double>(&*attribute))
    return Numbers{Type::number, {*number}};
  return Numbers{value.type() == Type::complex ? Type::complex : Type::vector,
                 std::get<std::vector<double>>(std::move(*attribute))};
}

Value Numbers::value() const {
  return {type, std::string(Codec<std::vector<double>>::encode(parts).data())};
}

std::string Numbers::shape() const {
  if (type == Type::vector) return "a vector of " + std::to_string(parts.size());
  return type == Type::complex ? "a complex number" : "a number";
}

std::optional<double> difference(ValueView a, ValueView b) {
  if (a.type() == b.type() && a.data() == b.data()) return 0;
  if (a.type() == Type::integer && b.type() == Type::integer) {
    // Large neighbours would be one double.
    const auto [least, most] = std::minmax({a.as<std::int64_t>(), b.as<std::int64_t>()});
    return static_cast<std::uint64_t>(most) - static_cast<std::uint64_t>(least);
  }
  const auto first = Numbers::of(a);
  const auto second = Numbers::of(b);
  if (!first || !second || !first->has_shape_of(*second)) return std::nullopt;
  double greatest = 0;
  for (std::size_t at = 0; at < first->parts.size(); ++at) {
    const double x = first->parts[at];
    const double y = second->parts[at];
    if (x == y || (std::isnan(x) && std::isnan(y))) continue;
    if (std::isnan(x - y)) return std::nullopt;
    greatest = std::max(greatest, std::fabs(x - y));
  }
  return greatest;
}

}  // namespace tactus::detail
