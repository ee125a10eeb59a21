// Makes HLAinteger64Time and its intervals.
#ifndef RTI_HLAinteger64TimeFactory_H_
#define RTI_HLAinteger64TimeFactory_H_

#include <RTI/LogicalTimeFactory.h>
#include <RTI/time/HLAinteger64Time.h>

namespace rti1516e {

const std::wstring HLAinteger64TimeName(L"HLAinteger64Time");

extern template class tactus_detail::NumericTimeFactory<HLAinteger64Time, HLAinteger64Interval,
                                                        Integer64>;

class RTI_EXPORT HLAinteger64TimeFactory
    : public tactus_detail::NumericTimeFactory<HLAinteger64Time, HLAinteger64Interval, Integer64> {
 public:
  HLAinteger64TimeFactory();
  ~HLAinteger64TimeFactory() noexcept override;
};

}  // namespace rti1516e

#endif
