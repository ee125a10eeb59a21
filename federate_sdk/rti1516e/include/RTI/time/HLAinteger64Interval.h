// An interval of HLAinteger64Time.
#ifndef RTI_HLAinteger64Interval_H_
#define RTI_HLAinteger64Interval_H_

#include <RTI/LogicalTimeInterval.h>
#include <RTI/time/NumericTime.h>

namespace rti1516e {

class RTI_EXPORT HLAinteger64Interval : public tactus_detail::NumericInterval<Integer64> {
 public:
  HLAinteger64Interval() : NumericInterval(0) {}
  HLAinteger64Interval(Integer64 value) : NumericInterval(value) {}
  // Throws InvalidLogicalTimeInterval for one of another representation.
  HLAinteger64Interval(const LogicalTimeInterval& value) : NumericInterval(value) {}
  HLAinteger64Interval(const HLAinteger64Interval&) = default;
  ~HLAinteger64Interval() noexcept override;

  LogicalTimeInterval& operator=(const LogicalTimeInterval& value) override;
  virtual HLAinteger64Interval& operator=(const HLAinteger64Interval& value);
};

}  // namespace rti1516e

#endif
