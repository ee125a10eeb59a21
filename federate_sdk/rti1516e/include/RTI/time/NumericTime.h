// What the float and the integer representation of time have in common: nearly all.
#ifndef RTI_NumericTime_h
#define RTI_NumericTime_h

#include <RTI/LogicalTime.h>
#include <RTI/LogicalTimeFactory.h>
#include <RTI/LogicalTimeInterval.h>
#include <RTI/encoding/EncodingConfig.h>

#include <type_traits>

namespace rti1516e {
namespace tactus_detail {

// The members that a time and an interval share. Each is encoded in eight bytes, big-endian.
template <class Interface, class Number>
class RTI_EXPORT Numeric : public Interface {
 public:
  Interface& operator=(const Interface& value) override;
  Interface& operator+=(const LogicalTimeInterval& addend) override;
  Interface& operator-=(const LogicalTimeInterval& subtrahend) override;

  bool operator>(const Interface& value) const override;
  bool operator<(const Interface& value) const override;
  bool operator==(const Interface& value) const override;
  bool operator>=(const Interface& value) const override;
  bool operator<=(const Interface& value) const override;

  VariableLengthData encode() const override;
  size_t encode(void* buffer, size_t bufferSize) const override;
  size_t encodedLength() const override;
  void decode(const VariableLengthData& encoded) override;
  void decode(void* buffer, size_t bufferSize) override;

  std::wstring toString() const override;
  std::wstring implementationName() const override;

  operator Number() const { return number_; }

 protected:
  explicit Numeric(Number number) : number_(number) {}
  explicit Numeric(const Interface& value);
  Numeric(const Numeric&) = default;

  Number number_;
};

// C++20 also tries == with its operands swapped, and could not choose without this exact match.
template <class T>
auto operator==(const T& left, const T& right) ->
    typename std::enable_if<std::is_base_of<LogicalTime, T>::value ||
                                std::is_base_of<LogicalTimeInterval, T>::value,
                            bool>::type {
  return left.operator==(right);
}

// The initial time is 0, and the final one the largest finite Number.
template <class Number>
class RTI_EXPORT NumericTime : public Numeric<LogicalTime, Number> {
 public:
  using Numeric<LogicalTime, Number>::operator=;

  void setInitial() override;
  bool isInitial() const override;
  void setFinal() override;
  bool isFinal() const override;

  virtual Number getTime() const { return this->number_; }
  virtual void setTime(Number value) { this->number_ = value; }

 protected:
  using Numeric<LogicalTime, Number>::Numeric;
};

template <class Number>
class RTI_EXPORT NumericInterval : public Numeric<LogicalTimeInterval, Number> {
 public:
  using Numeric<LogicalTimeInterval, Number>::operator=;

  void setZero() override;
  bool isZero() const override;
  void setEpsilon() override;
  bool isEpsilon() const override;
  void setToDifference(const LogicalTime& minuend, const LogicalTime& subtrahend) override;

  virtual Number getInterval() const { return this->number_; }
  virtual void setInterval(Number value) { this->number_ = value; }

 protected:
  using Numeric<LogicalTimeInterval, Number>::Numeric;
};

template <class Time, class Interval, class Number>
class RTI_EXPORT NumericTimeFactory : public LogicalTimeFactory {
 public:
  virtual RTI_UNIQUE_PTR<Time> makeLogicalTime(Number value);
  virtual RTI_UNIQUE_PTR<Interval> makeLogicalTimeInterval(Number value);

  RTI_UNIQUE_PTR<LogicalTime> makeInitial() override;
  RTI_UNIQUE_PTR<LogicalTime> makeFinal() override;
  RTI_UNIQUE_PTR<LogicalTimeInterval> makeZero() override;
  RTI_UNIQUE_PTR<LogicalTimeInterval> makeEpsilon() override;

  RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(const VariableLengthData& encoded) override;
  RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(void* buffer, size_t bufferSize) override;
  RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(
      const VariableLengthData& encoded) override;
  RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(void* buffer,
                                                                size_t bufferSize) override;

  std::wstring getName() const override;
};

extern template class Numeric<LogicalTime, double>;
extern template class Numeric<LogicalTime, Integer64>;
extern template class Numeric<LogicalTimeInterval, double>;
extern template class Numeric<LogicalTimeInterval, Integer64>;
extern template class NumericTime<double>;
extern template class NumericTime<Integer64>;
extern template class NumericInterval<double>;
extern template class NumericInterval<Integer64>;

}  // namespace tactus_detail
}  // namespace rti1516e

#endif
