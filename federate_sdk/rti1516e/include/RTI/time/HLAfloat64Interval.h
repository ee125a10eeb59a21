// An interval of HLAfloat64Time.
#ifndef RTI_HLAfloat64Interval_H_
#define RTI_HLAfloat64Interval_H_

#include <RTI/LogicalTimeInterval.h>
#include <RTI/time/NumericTime.h>

namespace rti1516e {

class RTI_EXPORT HLAfloat64Interval : public tactus_detail::NumericInterval<double> {
 public:
  HLAfloat64Interval() : NumericInterval(0) {}
  HLAfloat64Interval(double value) : NumericInterval(value) {}
  // Throws InvalidLogicalTimeInterval for one of another representation.
  HLAfloat64Interval(const LogicalTimeInterval& value) : NumericInterval(value) {}
  HLAfloat64Interval(const HLAfloat64Interval&) = default;
  ~HLAfloat64Interval() noexcept override;

  LogicalTimeInterval& operator=(const LogicalTimeInterval& value) override;
  virtual HLAfloat64Interval& operator=(const HLAfloat64Interval& value);
};

}  // namespace rti1516e

#endif
