// A point on a federation's time axis, whatever its representation.
#ifndef RTI_LogicalTime_h
#define RTI_LogicalTime_h

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/VariableLengthData.h>

#include <string>

namespace rti1516e {

class LogicalTimeInterval;

// An operand of another representation is InvalidLogicalTime or InvalidLogicalTimeInterval.
class RTI_EXPORT LogicalTime {
 public:
  LogicalTime() = default;
  LogicalTime(const LogicalTime&) = default;
  virtual ~LogicalTime() noexcept = 0;

  virtual void setInitial() = 0;
  virtual bool isInitial() const = 0;
  virtual void setFinal() = 0;
  virtual bool isFinal() const = 0;

  virtual LogicalTime& operator=(const LogicalTime& value) = 0;
  // A result before the initial time or after the final one is IllegalTimeArithmetic.
  virtual LogicalTime& operator+=(const LogicalTimeInterval& addend) = 0;
  virtual LogicalTime& operator-=(const LogicalTimeInterval& subtrahend) = 0;

  virtual bool operator>(const LogicalTime& value) const = 0;
  virtual bool operator<(const LogicalTime& value) const = 0;
  virtual bool operator==(const LogicalTime& value) const = 0;
  virtual bool operator>=(const LogicalTime& value) const = 0;
  virtual bool operator<=(const LogicalTime& value) const = 0;

  virtual VariableLengthData encode() const = 0;
  // Returns the number of bytes written. Too small a buffer is CouldNotEncode.
  virtual size_t encode(void* buffer, size_t bufferSize) const = 0;
  virtual size_t encodedLength() const = 0;
  // Both throw CouldNotDecode.
  virtual void decode(const VariableLengthData& encoded) = 0;
  virtual void decode(void* buffer, size_t bufferSize) = 0;

  virtual std::wstring toString() const = 0;
  // The name by which a federation asks for this representation.
  virtual std::wstring implementationName() const = 0;
};

RTI_EXPORT std::wostream& operator<<(std::wostream& stream, const LogicalTime& time);

}  // namespace rti1516e

#endif
