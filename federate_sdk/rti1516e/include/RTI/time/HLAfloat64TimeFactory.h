// Makes HLAfloat64Time and its intervals.
#ifndef RTI_HLAfloat64TimeFactory_H_
#define RTI_HLAfloat64TimeFactory_H_

#include <RTI/LogicalTimeFactory.h>
#include <RTI/time/HLAfloat64Time.h>

namespace rti1516e {

const std::wstring HLAfloat64TimeName(L"HLAfloat64Time");

extern template class tactus_detail::NumericTimeFactory<HLAfloat64Time, HLAfloat64Interval, double>;

class RTI_EXPORT HLAfloat64TimeFactory
    : public tactus_detail::NumericTimeFactory<HLAfloat64Time, HLAfloat64Interval, double> {
 public:
  HLAfloat64TimeFactory();
  ~HLAfloat64TimeFactory() noexcept override;
};

}  // namespace rti1516e

#endif
