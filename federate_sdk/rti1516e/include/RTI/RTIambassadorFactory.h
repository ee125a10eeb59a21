// Where a program gets its RTIambassador.
#ifndef RTI_RTIambassadorFactory_h
#define RTI_RTIambassadorFactory_h

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>

#include <memory>
#include <string>
#include <vector>

namespace rti1516e {

class RTIambassador;

class RTI_EXPORT RTIambassadorFactory {
 public:
  RTIambassadorFactory();
  virtual ~RTIambassadorFactory() noexcept;

  // One for each federate. It may outlive the factory.
  RTI_UNIQUE_PTR<RTIambassador> createRTIambassador();
};

}  // namespace rti1516e

#endif
