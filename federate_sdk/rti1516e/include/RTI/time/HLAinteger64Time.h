// A logical time that is a 64-bit integer.
#ifndef RTI_HLAinteger64Time_H_
#define RTI_HLAinteger64Time_H_

#include <RTI/LogicalTime.h>
#include <RTI/time/HLAinteger64Interval.h>

namespace rti1516e {

class RTI_EXPORT HLAinteger64Time : public tactus_detail::NumericTime<Integer64> {
 public:
  HLAinteger64Time() : NumericTime(0) {}
  HLAinteger64Time(Integer64 value) : NumericTime(value) {}
  // Throws InvalidLogicalTime for one of another representation.
  HLAinteger64Time(const LogicalTime& value) : NumericTime(value) {}
  HLAinteger64Time(const HLAinteger64Time&) = default;
  ~HLAinteger64Time() noexcept override;

  LogicalTime& operator=(const LogicalTime& value) override;
  virtual HLAinteger64Time& operator=(const HLAinteger64Time& value);
};

}  // namespace rti1516e

#endif
