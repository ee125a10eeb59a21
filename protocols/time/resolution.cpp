#include "protocols/time/resolution.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

namespace tactus::protocols {
namespace {

using Wide = unsigned __int128;

struct Unit {
  std::string_view symbol;
  std::string_view name;
  unsigned factor;
  int exponent;
};

constexpr std::array<Unit, 14> kUnits{{
    {"", "", 1, 0},
    {"fs", "femtosecond", 1, -15},
    {"ps", "picosecond", 1, -12},
    {"ns", "nanosecond", 1, -9},
    {"us", "microsecond", 1, -6},
    {"\u00b5s", "microsecond", 1, -6},
    {"\u03bcs", "microsecond", 1, -6},
    {"ms", "millisecond", 1, -3},
    {"s", "second", 1, 0},
    {"sec", "second", 1, 0},
    {"min", "minute", 60, 0},
    {"h", "hour", 3600, 0},
    {"hr", "hour", 3600, 0},
    {"d", "day", 86400, 0},
}};

// Digits past these lie far below one tick of any time that fits in 63 bits.
constexpr Wide kMostDigits = Wide{1'000'000'000'000'000} * 1'000'000'000'000'000;

const Unit* find_unit(std::string_view word) {
  const auto stem = word.size() > 3 && word.ends_with('s') ? word.substr(0, word.size() - 1) : word;
  const auto* unit = std::ranges::find_if(
      kUnits, [&](const Unit& each) { return each.symbol == word || each.name == stem; });
  return unit == kUnits.end() ? nullptr : unit;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && absl::ascii_isspace(text.front())) text.remove_prefix(1);
  while (!text.empty() && absl::ascii_isspace(text.back())) text.remove_suffix(1);
  return text;
}

bool take(std::string_view& text, char wanted) {
  if (!text.starts_with(wanted)) return false;
  text.remove_prefix(1);
  return true;
}

// Takes a number with no sign from the front of `text`.
std::optional<Decimal> take_number(std::string_view& text) {
  Decimal number;
  bool any = false;
  bool fraction = false;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.front() == '.' && !fraction) {
      fraction = true;
      continue;
    }
    if (!absl::ascii_isdigit(text.front())) break;
    any = true;
    const bool kept = number.digits < kMostDigits;
    if (kept) number.digits = number.digits * 10 + (text.front() - '0');
    number.exponent += (kept ? 0 : 1) - (fraction ? 1 : 0);
  }
  if (!any) return std::nullopt;
  if (take(text, 'e') || take(text, 'E')) {
    if (take(text, '+') && text.starts_with('-')) return std::nullopt;
    std::int16_t power = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), power);
    if (error != std::errc{}) return std::nullopt;
    text.remove_prefix(end - text.begin());
    number.exponent += power;
  }
  return number;
}

Decimal normalised(Decimal number) {
  if (number.digits == 0) return {};
  for (; number.digits % 10 == 0; number.digits /= 10) ++number.exponent;
  return number;
}

std::string digits_of(Wide number) {
  std::string text;
  do {
    text.insert(text.begin(), static_cast<char>('0' + number % 10));
    number /= 10;
  } while (number != 0);
  return text;
}

// The whole number nearest to top x 10^exponent / bottom, if it is a valid time.
std::optional<Ticks> rounded_quotient(Wide top, Wide bottom, int exponent) {
  constexpr auto kLimit = static_cast<Wide>(count(kEndOfTime));
  for (; exponent < 0; ++exponent) {
    if (__builtin_mul_overflow(bottom, 10, &bottom)) return Ticks{0};
  }
  // A division of such numbers is slow, so as much as fits is done with one.
  for (; exponent > 0 && top < ~Wide{0} / 10; --exponent) top *= 10;
  Wide whole = top / bottom;
  Wide rest = top % bottom;
  for (; exponent > 0 && whole < kLimit; --exponent) {
    whole = whole * 10 + rest * 10 / bottom;
    rest = rest * 10 % bottom;
  }
  if (rest >= bottom - rest) ++whole;
  if (whole >= kLimit) return std::nullopt;
  return Ticks{static_cast<std::int64_t>(whole)};
}

[[noreturn]] void too_large(double seconds, const Resolution& resolution) {
  throw TimeError(fmt::format(
      "the time {} s overflows: at a resolution of {}, time ends at {:.4g} s. Choose a coarser "
      "[federation] resolution",
      seconds, resolution.text(Ticks{1}), resolution.seconds(kEndOfTime)));
}

}  // namespace

Decimal Decimal::parse(std::string_view text) {
  std::string_view rest = trimmed(text);
  const bool negative = take(rest, '-');
  if (!negative) take(rest, '+');
  const auto number = take_number(rest);
  const Unit* unit = find_unit(trimmed(rest));
  if (!number || unit == nullptr) {
    throw TimeError(fmt::format(
        R"("{}" is not a time. Write seconds, or a number and one of fs, ps, ns, us, ms, s, min, )"
        R"(h, d, such as "100 ms")",
        text));
  }
  if (negative && number->digits != 0) {
    throw TimeError(fmt::format("the time {} is negative", text));
  }
  return normalised({number->digits * unit->factor, number->exponent + unit->exponent});
}

Decimal Decimal::shortest(double seconds) {
  if (!std::isfinite(seconds)) throw TimeError(fmt::format("{} is not a time", seconds));
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), seconds).ptr;
  return parse({text.data(), end});
}

double Decimal::seconds() const {
  const std::string text = fmt::format("{}e{}", digits_of(digits), exponent);
  double nearest = exponent > 0 ? HUGE_VAL : 0;  // Stays if the number is out of range.
  std::from_chars(text.data(), text.data() + text.size(), nearest);
  return nearest;
}

std::string Decimal::text() const {
  const Decimal number = normalised(*this);
  std::string text = digits_of(number.digits);
  if (number.exponent >= 0) return text.append(number.exponent, '0');
  const auto places = static_cast<std::size_t>(-number.exponent);
  if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
  return text.insert(text.size() - places, 1, '.');
}

Resolution::Resolution(Decimal tick) : tick_(normalised(tick)) {
  const double seconds = tick_.seconds();
  if (seconds < 1e-18 || seconds > 1e9 || tick_.digits > 999'999'999) {
    throw TimeError(fmt::format(
        "a resolution must lie between 1e-18 s and 1e9 s and have at most 9 digits; {} s does not",
        seconds));
  }
  per_second_is_exact_ = tick_.digits == 1 && tick_.exponent <= 0;
  per_second_ = per_second_is_exact_ ? Decimal{1, -tick_.exponent}.seconds() : 1 / seconds;
}

Ticks Resolution::ticks(Decimal seconds) const {
  const auto ticks =
      rounded_quotient(seconds.digits, tick_.digits, seconds.exponent - tick_.exponent);
  if (!ticks) too_large(seconds.seconds(), *this);
  return *ticks;
}

Ticks Resolution::ticks(std::int64_t amount, std::int64_t numerator,
                        std::int64_t denominator) const {
  const double seconds = static_cast<double>(amount) * static_cast<double>(numerator) /
                         static_cast<double>(denominator);
  if (amount < 0) throw TimeError(fmt::format("the time {} s is negative", seconds));
  const auto ticks = rounded_quotient(static_cast<Wide>(amount) * numerator,
                                      tick_.digits * denominator, -tick_.exponent);
  if (!ticks) too_large(seconds, *this);
  return *ticks;
}

Decimal Resolution::exact(Ticks ticks) const {
  return {static_cast<Wide>(count(ticks)) * tick_.digits, tick_.exponent};
}

double Resolution::seconds(Ticks ticks) const {
  // The quotient of two exact doubles is rounded once.
  if (per_second_is_exact_ && count(ticks) < (std::int64_t{1} << 53)) {
    return static_cast<double>(count(ticks)) / per_second_;
  }
  return exact(ticks).seconds();
}

}  // namespace tactus::protocols
