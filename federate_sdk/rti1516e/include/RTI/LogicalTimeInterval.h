// A distance between two logical times, such as a lookahead.
#ifndef RTI_LogicalTimeInterval_h
#define RTI_LogicalTimeInterval_h

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/VariableLengthData.h>

#include <string>

namespace rti1516e {

class LogicalTime;

// An operand of another representation is InvalidLogicalTime or InvalidLogicalTimeInterval.
class RTI_EXPORT LogicalTimeInterval {
 public:
  LogicalTimeInterval() = default;
  LogicalTimeInterval(const LogicalTimeInterval&) = default;
  virtual ~LogicalTimeInterval() noexcept = 0;

  virtual void setZero() = 0;
  virtual bool isZero() const = 0;
  // Epsilon is the least interval above zero.
  virtual void setEpsilon() = 0;
  virtual bool isEpsilon() const = 0;

  virtual LogicalTimeInterval& operator=(const LogicalTimeInterval& value) = 0;
  // A result that is negative or too large is IllegalTimeArithmetic, here and in setToDifference.
  virtual LogicalTimeInterval& operator+=(const LogicalTimeInterval& addend) = 0;
  virtual LogicalTimeInterval& operator-=(const LogicalTimeInterval& subtrahend) = 0;

  virtual bool operator>(const LogicalTimeInterval& value) const = 0;
  virtual bool operator<(const LogicalTimeInterval& value) const = 0;
  virtual bool operator==(const LogicalTimeInterval& value) const = 0;
  virtual bool operator>=(const LogicalTimeInterval& value) const = 0;
  virtual bool operator<=(const LogicalTimeInterval& value) const = 0;

  virtual void setToDifference(const LogicalTime& minuend, const LogicalTime& subtrahend) = 0;

  virtual VariableLengthData encode() const = 0;
  // Returns the number of bytes written. Too small a buffer is CouldNotEncode.
  virtual size_t encode(void* buffer, size_t bufferSize) const = 0;
  virtual size_t encodedLength() const = 0;
  // Both throw CouldNotDecode.
  virtual void decode(const VariableLengthData& encoded) = 0;
  virtual void decode(void* buffer, size_t bufferSize) = 0;

  virtual std::wstring toString() const = 0;
  // That of the time to which it belongs.
  virtual std::wstring implementationName() const = 0;
};

RTI_EXPORT std::wostream& operator<<(std::wostream& stream, const LogicalTimeInterval& interval);

}  // namespace rti1516e

#endif
