#include <RTI/time/HLAfloat64TimeFactory.h>
#include <RTI/time/HLAinteger64TimeFactory.h>

#include <charconv>
#include <cmath>
#include <ostream>

#include "federate_sdk/rti1516e/src/bytes.hpp"

namespace rti1516e {

LogicalTime::~LogicalTime() noexcept = default;
LogicalTimeInterval::~LogicalTimeInterval() noexcept = default;
LogicalTimeFactory::~LogicalTimeFactory() noexcept = default;

std::wostream& operator<<(std::wostream& stream, const LogicalTime& time) {
  return stream << time.toString();
}

std::wostream& operator<<(std::wostream& stream, const LogicalTimeInterval& interval) {
  return stream << interval.toString();
}

namespace tactus_detail {
namespace {

constexpr size_t kLength = 8;

template <class Number>
constexpr bool kIsFloat = std::is_floating_point_v<Number>;
template <class Number>
constexpr const wchar_t* kName = kIsFloat<Number> ? L"HLAfloat64Time" : L"HLAinteger64Time";
template <class Number>
constexpr Number kFinal = std::numeric_limits<Number>::max();
template <class Number>
constexpr Number kEpsilon = kIsFloat<Number> ? std::numeric_limits<Number>::denorm_min() : 1;

// The shortest text that reads back as the same number.
template <class Number>
std::wstring text_of(Number number) {
  std::array<char, 32> text{};
  char* const end = text.data() + text.size();
  if constexpr (kIsFloat<Number>) {
    if (std::abs(number) >= 1 && std::abs(number) < 1e15) {  // 100000 is not to become 1e+05.
      return {text.data(), std::to_chars(text.data(), end, number, std::chars_format::fixed).ptr};
    }
  }
  return {text.data(), std::to_chars(text.data(), end, number).ptr};
}

template <class Number, class Interface>
Number number_of(const Interface& value) {
  if (const auto* same = dynamic_cast<const Numeric<Interface, Number>*>(&value)) return *same;
  using Invalid = std::conditional_t<std::is_same_v<Interface, LogicalTime>, InvalidLogicalTime,
                                     InvalidLogicalTimeInterval>;
  throw Invalid(value.toString() + L" belongs to " + value.implementationName() + L", not to " +
                kName<Number>);
}

enum class Sign : wchar_t { plus = L'+', minus = L'-' };

// An interval above zero always moves a double, if only to the next one.
bool compute(double left, Sign sign, double right, double& result) {
  const double step = sign == Sign::plus ? right : -right;
  result = left + step;
  if (result == left && step != 0) result = std::nextafter(left, step * HUGE_VAL);
  return std::isfinite(result);
}

bool compute(Integer64 left, Sign sign, Integer64 right, Integer64& result) {
  return !(sign == Sign::plus ? __builtin_add_overflow(left, right, &result)
                              : __builtin_sub_overflow(left, right, &result));
}

template <class Number>
Number checked(Number left, Sign sign, Number right) {
  Number result{};
  if (compute(left, sign, right, result) && result >= 0) return result;
  throw IllegalTimeArithmetic(text_of(left) + L' ' + static_cast<wchar_t>(sign) + L' ' +
                              text_of(right) + L" is not between 0 and " + text_of(kFinal<Number>));
}

template <class Number>
Number decoded(const void* buffer, size_t size) {
  if (buffer == nullptr || size < kLength) {
    throw CouldNotDecode(kName<Number> + (L" needs 8 bytes, and has " + std::to_wstring(size)));
  }
  const auto number = tactus::standard::load<Number>(static_cast<const char*>(buffer));
  if (number >= 0) return number;
  throw CouldNotDecode(kName<Number> + (L" is a number from 0 up, not " + text_of(number)));
}

}  // namespace

template <class Interface, class Number>
Numeric<Interface, Number>::Numeric(const Interface& value) : number_(number_of<Number>(value)) {}

template <class Interface, class Number>
Interface& Numeric<Interface, Number>::operator=(const Interface& value) {
  number_ = number_of<Number>(value);
  return *this;
}

template <class Interface, class Number>
Interface& Numeric<Interface, Number>::operator+=(const LogicalTimeInterval& addend) {
  number_ = checked(number_, Sign::plus, number_of<Number>(addend));
  return *this;
}

template <class Interface, class Number>
Interface& Numeric<Interface, Number>::operator-=(const LogicalTimeInterval& subtrahend) {
  number_ = checked(number_, Sign::minus, number_of<Number>(subtrahend));
  return *this;
}

#define TACTUS_COMPARISON(sign)                                                   \
  template <class Interface, class Number>                                        \
  bool Numeric<Interface, Number>::operator sign(const Interface & value) const { \
    return number_ sign number_of<Number>(value);                                 \
  }
TACTUS_COMPARISON(>)
TACTUS_COMPARISON(<)
TACTUS_COMPARISON(==)
TACTUS_COMPARISON(>=)
TACTUS_COMPARISON(<=)

template <class Interface, class Number>
VariableLengthData Numeric<Interface, Number>::encode() const {
  std::array<char, kLength> bytes{};
  tactus::standard::store(number_, bytes.data());
  return {bytes.data(), bytes.size()};
}

template <class Interface, class Number>
size_t Numeric<Interface, Number>::encode(void* buffer, size_t bufferSize) const {
  if (buffer == nullptr || bufferSize < kLength) {
    throw CouldNotEncode(kName<Number> +
                         (L" needs 8 bytes, and has room for " + std::to_wstring(bufferSize)));
  }
  tactus::standard::store(number_, static_cast<char*>(buffer));
  return kLength;
}

template <class Interface, class Number>
size_t Numeric<Interface, Number>::encodedLength() const {
  return kLength;
}

template <class Interface, class Number>
void Numeric<Interface, Number>::decode(const VariableLengthData& encoded) {
  number_ = decoded<Number>(encoded.data(), encoded.size());
}

template <class Interface, class Number>
void Numeric<Interface, Number>::decode(void* buffer, size_t bufferSize) {
  number_ = decoded<Number>(buffer, bufferSize);
}

template <class Interface, class Number>
std::wstring Numeric<Interface, Number>::toString() const {
  return text_of(number_);
}

template <class Interface, class Number>
std::wstring Numeric<Interface, Number>::implementationName() const {
  return kName<Number>;
}

template <class Number>
void NumericTime<Number>::setInitial() {
  this->number_ = 0;
}

template <class Number>
bool NumericTime<Number>::isInitial() const {
  return this->number_ == 0;
}

template <class Number>
void NumericTime<Number>::setFinal() {
  this->number_ = kFinal<Number>;
}

template <class Number>
bool NumericTime<Number>::isFinal() const {
  return this->number_ >= kFinal<Number>;
}

template <class Number>
void NumericInterval<Number>::setZero() {
  this->number_ = 0;
}

template <class Number>
bool NumericInterval<Number>::isZero() const {
  return this->number_ == 0;
}

template <class Number>
void NumericInterval<Number>::setEpsilon() {
  this->number_ = kEpsilon<Number>;
}

template <class Number>
bool NumericInterval<Number>::isEpsilon() const {
  return this->number_ == kEpsilon<Number>;
}

template <class Number>
void NumericInterval<Number>::setToDifference(const LogicalTime& minuend,
                                              const LogicalTime& subtrahend) {
  this->number_ = checked(number_of<Number>(minuend), Sign::minus, number_of<Number>(subtrahend));
}

template class Numeric<LogicalTime, double>;
template class Numeric<LogicalTime, Integer64>;
template class Numeric<LogicalTimeInterval, double>;
template class Numeric<LogicalTimeInterval, Integer64>;
template class NumericTime<double>;
template class NumericTime<Integer64>;
template class NumericInterval<double>;
template class NumericInterval<Integer64>;

#define TACTUS_MAKER(Result, Made, signature, number)                   \
  template <class Time, class Interval, class Number>                   \
  Owner<Result> NumericTimeFactory<Time, Interval, Number>::signature { \
    return Owner<Result>(new Made(number));                             \
  }
TACTUS_MAKER(Time, Time, makeLogicalTime(Number value), value)
TACTUS_MAKER(Interval, Interval, makeLogicalTimeInterval(Number value), value)
TACTUS_MAKER(LogicalTime, Time, makeInitial(), Number{0})
TACTUS_MAKER(LogicalTime, Time, makeFinal(), kFinal<Number>)
TACTUS_MAKER(LogicalTimeInterval, Interval, makeZero(), Number{0})
TACTUS_MAKER(LogicalTimeInterval, Interval, makeEpsilon(), kEpsilon<Number>)
TACTUS_MAKER(LogicalTime, Time, decodeLogicalTime(const VariableLengthData& encoded),
             decoded<Number>(encoded.data(), encoded.size()))
TACTUS_MAKER(LogicalTime, Time, decodeLogicalTime(void* buffer, size_t bufferSize),
             decoded<Number>(buffer, bufferSize))
TACTUS_MAKER(LogicalTimeInterval, Interval,
             decodeLogicalTimeInterval(const VariableLengthData& encoded),
             decoded<Number>(encoded.data(), encoded.size()))
TACTUS_MAKER(LogicalTimeInterval, Interval,
             decodeLogicalTimeInterval(void* buffer, size_t bufferSize),
             decoded<Number>(buffer, bufferSize))

template <class Time, class Interval, class Number>
std::wstring NumericTimeFactory<Time, Interval, Number>::getName() const {
  return kName<Number>;
}

template class NumericTimeFactory<HLAfloat64Time, HLAfloat64Interval, double>;
template class NumericTimeFactory<HLAinteger64Time, HLAinteger64Interval, Integer64>;

}  // namespace tactus_detail

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TACTUS_DEFINE_TIME(Name, Interface)                                                \
  Name::~Name() noexcept = default;                                                        \
  Interface& Name::operator=(const Interface& value) { return Numeric::operator=(value); } \
  Name& Name::operator=(const Name& value) {                                               \
    number_ = value.number_;                                                               \
    return *this;                                                                          \
  }
// NOLINTEND(bugprone-macro-parentheses)
TACTUS_DEFINE_TIME(HLAfloat64Time, LogicalTime)
TACTUS_DEFINE_TIME(HLAinteger64Time, LogicalTime)
TACTUS_DEFINE_TIME(HLAfloat64Interval, LogicalTimeInterval)
TACTUS_DEFINE_TIME(HLAinteger64Interval, LogicalTimeInterval)

HLAfloat64TimeFactory::HLAfloat64TimeFactory() = default;
HLAfloat64TimeFactory::~HLAfloat64TimeFactory() noexcept = default;
HLAinteger64TimeFactory::HLAinteger64TimeFactory() = default;
HLAinteger64TimeFactory::~HLAinteger64TimeFactory() noexcept = default;

RTI_UNIQUE_PTR<LogicalTimeFactory> HLAlogicalTimeFactoryFactory::makeLogicalTimeFactory(
    const std::wstring& implementationName) {
  RTI_UNIQUE_PTR<LogicalTimeFactory> factory;
  if (implementationName.empty() || implementationName == tactus_detail::kName<double>) {
    factory.reset(new HLAfloat64TimeFactory);
  } else if (implementationName == tactus_detail::kName<Integer64>) {
    factory.reset(new HLAinteger64TimeFactory);
  }
  return factory;
}

}  // namespace rti1516e
