#include "federate_sdk/src/values.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace tactus {

std::string Id::name() const {
  return protocols::name_of({std::string(federate), std::string(entity_type), replicated ? 2U : 1U},
                            number);
}

namespace detail {
namespace {

template <class T>
std::optional<T> read(ValueView value, Type type) {
  if (value.type() != type || value.data().size() != sizeof(T)) return std::nullopt;
  T scalar{};
  value.data().copy(reinterpret_cast<char*>(&scalar), sizeof(T));
  return scalar;
}

std::optional<double> parse_element(std::string_view text) {
  if (text == "true" || text == "false") return text == "true" ? 1 : 0;
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || end != text.end()) return std::nullopt;
  return number;
}

std::optional<double> number_of(ValueView value) {
  if (const auto number = read<double>(value, Type::number)) return number;
  if (const auto whole = read<std::int64_t>(value, Type::integer)) return *whole;
  if (const auto truth = read<std::uint8_t>(value, Type::boolean)) return *truth;
  return value.type() == Type::json ? parse_element(value.data()) : std::nullopt;
}

std::optional<std::vector<double>> vector_of(ValueView value) {
  std::string_view text = value.data();
  std::vector<double> numbers;
  if (value.type() == Type::vector) {
    numbers.resize(text.size() / sizeof(double));
    text.copy(reinterpret_cast<char*>(numbers.data()), numbers.size() * sizeof(double));
    return numbers;
  }
  if (value.type() != Type::json || !text.starts_with('[')) return std::nullopt;
  if (text == "[]") return numbers;
  for (text.remove_prefix(1); !text.empty();) {
    const auto length = std::min(text.find(','), text.size() - 1);
    const auto element = parse_element(text.substr(0, length));
    if (!element) return std::nullopt;
    numbers.push_back(*element);
    text.remove_prefix(length + 1);
  }
  return numbers;
}

// A table in the federation file arrives as JSON.
std::optional<std::complex<double>> complex_of(ValueView value) {
  if (const auto number = read<std::array<double, 2>>(value, Type::complex)) {
    return std::complex((*number)[0], (*number)[1]);
  }
  constexpr std::string_view kFirst = R"({"im":)";
  constexpr std::string_view kSecond = R"(,"re":)";
  std::string_view text = value.data();
  if (value.type() != Type::json || !text.starts_with(kFirst)) return std::nullopt;
  text = text.substr(kFirst.size(), text.size() - kFirst.size() - 1);
  const auto split = text.find(kSecond);
  if (split == std::string_view::npos) return std::nullopt;
  const auto imaginary = parse_element(text.substr(0, split));
  const auto real = parse_element(text.substr(split + kSecond.size()));
  if (!real || !imaginary) return std::nullopt;
  return std::complex(*real, *imaginary);
}

}  // namespace

std::string describe(ValueView value) {
  constexpr std::size_t kShown = 40;
  auto start = fmt::format("{}{}", value.data().substr(0, kShown),
                           value.data().size() > kShown ? "..." : "");
  switch (value.type()) {
    case Type::null:
      return "null";
    case Type::boolean:
      return "a truth value";
    case Type::integer:
    case Type::number:
      return fmt::format("the number {}", number_of(value).value_or(NAN));
    case Type::text:
      return fmt::format("the text \"{}\"", start);
    case Type::bytes:
      return fmt::format("{} bytes", value.data().size());
    case Type::vector:
      return "a vector";
    case Type::complex:
      return "a complex number";
    case Type::json:
      break;
  }
  return start;
}

void wrong_type(ValueView value, const std::string& wanted) {
  throw Error(ErrorCode::type, fmt::format("wanted {}, but got {}", wanted, describe(value)));
}

bool to_boolean(ValueView value) {
  const auto number = number_of(value);
  if (number != 0 && number != 1) wrong_type(value, "true or false");
  return number == 1;
}

std::int64_t to_integer(ValueView value, std::int64_t least, std::int64_t most) {
  auto whole = read<std::int64_t>(value, Type::integer);
  if (const auto number = read<double>(value, Type::number)) {
    if (std::fabs(*number) < 0x1p63 && *number == std::trunc(*number)) whole = *number;
  }
  if (!whole) wrong_type(value, "a whole number");
  if (*whole < least || *whole > most) {
    wrong_type(value, fmt::format("a whole number from {} to {}", least, most));
  }
  return *whole;
}

double to_number(ValueView value) {
  const auto number = number_of(value);
  if (!number) wrong_type(value, "a number");
  return *number;
}

std::vector<double> to_vector(ValueView value) {
  auto numbers = vector_of(value);
  if (!numbers) wrong_type(value, "an array of numbers");
  return std::move(*numbers);
}

std::complex<double> to_complex(ValueView value) {
  if (const auto number = complex_of(value)) return *number;
  const auto real = number_of(value);
  if (!real) wrong_type(value, "a complex number");
  return *real;
}

std::optional<protocols::AttributeValue> to_attribute(ValueView value) {
  if (const auto number = number_of(value)) return *number;
  if (auto numbers = vector_of(value)) return std::move(*numbers);
  if (value.type() == Type::complex) {
    const auto number = to_complex(value);
    return std::vector{number.real(), number.imag()};
  }
  return std::nullopt;
}

}  // namespace detail
}  // namespace tactus
