// Makes times and intervals for a program that does not know their representation.
#ifndef RTI_LogicalTimeFactory_h
#define RTI_LogicalTimeFactory_h

#include <RTI/Exception.h>
#include <RTI/LogicalTime.h>
#include <RTI/LogicalTimeInterval.h>
#include <RTI/SpecificConfig.h>

#include <memory>
#include <string>

namespace rti1516e {

class RTI_EXPORT LogicalTimeFactory {
 public:
  virtual ~LogicalTimeFactory() noexcept = 0;

  virtual RTI_UNIQUE_PTR<LogicalTime> makeInitial() = 0;
  virtual RTI_UNIQUE_PTR<LogicalTime> makeFinal() = 0;
  virtual RTI_UNIQUE_PTR<LogicalTimeInterval> makeZero() = 0;
  virtual RTI_UNIQUE_PTR<LogicalTimeInterval> makeEpsilon() = 0;

  // These throw CouldNotDecode.
  virtual RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(const VariableLengthData& encoded) = 0;
  virtual RTI_UNIQUE_PTR<LogicalTime> decodeLogicalTime(void* buffer, size_t bufferSize) = 0;
  virtual RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(
      const VariableLengthData& encoded) = 0;
  virtual RTI_UNIQUE_PTR<LogicalTimeInterval> decodeLogicalTimeInterval(void* buffer,
                                                                        size_t bufferSize) = 0;

  virtual std::wstring getName() const = 0;
};

class RTI_EXPORT HLAlogicalTimeFactoryFactory {
 public:
  // Knows HLAfloat64Time, for which an empty name stands too, and HLAinteger64Time. Else null.
  static RTI_UNIQUE_PTR<LogicalTimeFactory> makeLogicalTimeFactory(
      const std::wstring& implementationName);
};

// This alone is in libfedtime1516e, and gives what HLAlogicalTimeFactoryFactory gives.
class RTI_EXPORT_FEDTIME LogicalTimeFactoryFactory {
 public:
  static RTI_UNIQUE_PTR<LogicalTimeFactory> makeLogicalTimeFactory(
      const std::wstring& implementationName);
};

}  // namespace rti1516e

#endif
