// A logical time that is a double.
#ifndef RTI_HLAfloat64Time_H_
#define RTI_HLAfloat64Time_H_

#include <RTI/LogicalTime.h>
#include <RTI/time/HLAfloat64Interval.h>

namespace rti1516e {

class RTI_EXPORT HLAfloat64Time : public tactus_detail::NumericTime<double> {
 public:
  HLAfloat64Time() : NumericTime(0) {}
  HLAfloat64Time(double value) : NumericTime(value) {}
  // Throws InvalidLogicalTime for one of another representation.
  HLAfloat64Time(const LogicalTime& value) : NumericTime(value) {}
  HLAfloat64Time(const HLAfloat64Time&) = default;
  ~HLAfloat64Time() noexcept override;

  LogicalTime& operator=(const LogicalTime& value) override;
  virtual HLAfloat64Time& operator=(const HLAfloat64Time& value);
};

}  // namespace rti1516e

#endif
