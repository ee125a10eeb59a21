#include "protocols/termination/value.hpp"

#include <algorithm>
#include <cmath>

namespace tactus::protocols::expressions {
namespace {

double element(const Value& vector, const Value& index) {
  if (index.is_vector()) return kUnknown;
  const auto elements = vector.numbers();
  const double place = index.number();
  const bool inside = place >= 0 && place < static_cast<double>(elements.size());
  return inside && place == std::floor(place) ? elements[static_cast<std::size_t>(place)]
                                              : kUnknown;
}

}  // namespace

std::span<double> Value::make_vector(std::size_t size) {
  if (!elements_) elements_ = std::make_unique<std::vector<double>>();
  elements_->resize(size);
  number_ = kVector;
  return *elements_;
}

bool Value::same_elements(const Value& other) const {
  return std::ranges::equal(*elements_, *other.elements_, identical);
}

void Value::assign_elements(const Value& other) {
  if (this == &other) return;
  std::ranges::copy(*other.elements_, make_vector(other.elements_->size()).begin());
}

void apply(Unary op, const Value& x, Value& result) {
  if (!x.is_vector()) return result.assign(apply(op, x.number()));
  std::ranges::transform(x.numbers(), result.make_vector(x.numbers().size()).begin(),
                         [op](double each) { return apply(op, each); });
}

void apply_to_vectors(Binary op, const Value& a, const Value& b, Value& result) {
  if (op == Binary::element) return result.assign(element(a, b));
  if (op == Binary::provided) {
    return is_true(b.number()) ? result.assign(a) : result.assign(kUnknown);
  }
  const std::size_t size = (a.is_vector() ? a : b).numbers().size();
  if (b.is_vector() && b.numbers().size() != size) return result.assign(kUnknown);

  // All of `a` is noted first, since making room in `result` may change it.
  const double a_number = a.number();
  const double* a_elements = a.is_vector() ? a.numbers().data() : nullptr;
  bool any_known = size == 0 && !a.is_unknown() && !b.is_unknown();
  const auto elements = result.make_vector(size);
  for (std::size_t i = 0; i < size; ++i) {
    elements[i] = apply(op, a_elements != nullptr ? a_elements[i] : a_number,
                        b.is_vector() ? b.numbers()[i] : b.number());
    any_known = any_known || is_known(elements[i]);
  }
  if (!any_known) result.assign(kUnknown);
}

}  // namespace tactus::protocols::expressions
