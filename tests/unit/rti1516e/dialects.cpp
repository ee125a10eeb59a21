// A program as others write them, for each version of C++. Before C++17 it has throw lists.
#define RTI_DISABLE_WARNINGS
#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAvariableArray.h>
#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAfloat64TimeFactory.h>

#if __cplusplus < 201703L
#define THROWS(...) throw(__VA_ARGS__)
#define HELD std::auto_ptr
#else
#define THROWS(...)
#define HELD std::unique_ptr
#endif

#ifdef RTI_USE_UNIQUE_PTR
#define RETURNED std::unique_ptr
#else
#define RETURNED std::auto_ptr
#endif

using namespace rti1516e;

namespace {

// NOLINTBEGIN(modernize-use-override)
struct Federate : NullFederateAmbassador {
  Federate() THROWS(FederateInternalError) {}
  virtual ~Federate() throw() {}
  virtual void timeAdvanceGrant(const LogicalTime& time) THROWS(FederateInternalError) {
    now = time;
  }

  HLAfloat64Time now;
};

struct Doubled : HLAinteger32BE {
  virtual RETURNED<DataElement> clone() const {
    return RETURNED<DataElement>(new HLAinteger32BE(2 * get()));
  }
  virtual size_t getEncodedLength() const THROWS(EncoderException) { return 4; }
};

struct LateStart : HLAfloat64TimeFactory {
  virtual ~LateStart() throw() {}
  virtual RETURNED<LogicalTime> makeInitial() THROWS(InternalError) {
    return RETURNED<LogicalTime>(new HLAfloat64Time(5));
  }
};

struct Mistake : Exception {
  virtual std::wstring what() const throw() { return L"mistake"; }
};
// NOLINTEND(modernize-use-override)

bool factories_work() {
  HELD<LogicalTimeFactory> factory = LogicalTimeFactoryFactory::makeLogicalTimeFactory(L"");
  HELD<LogicalTime> time;
  time = factory->makeFinal();
  const std::unique_ptr<LogicalTime> late = LateStart().makeInitial();
  const std::shared_ptr<LogicalTimeInterval> zero = factory->makeZero();
  const RTI_UNIQUE_PTR<HLAfloat64Time> five(HLAfloat64TimeFactory().makeLogicalTime(5).release());
  const auto none = LogicalTimeFactoryFactory::makeLogicalTimeFactory(L"Sundial");

  Federate federate;
  static_cast<FederateAmbassador&>(federate).timeAdvanceGrant(*late);
  return time->isFinal() && zero->isZero() && federate.now == *five && federate.now == 5.0 &&
         *late == *five && !none && none == nullptr;
}

bool the_library_calls_our_clone() {
  Doubled element;
  element.set(21);
  HLAvariableArray array(element);
  array.addElement(element);
  return dynamic_cast<const HLAinteger32BE&>(array[0]) == 42;
}

bool exceptions_arrive() {
  HELD<RTIambassador> rti = RTIambassadorFactory().createRTIambassador();
  try {
    rti->destroyFederationExecution(L"none");
  } catch (const NotConnected& error) {
    return error.what() != Mistake().what();
  }
  return false;
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): that fails the test, as it should.
int main() {
  return factories_work() && the_library_calls_our_clone() && exceptions_arrive() ? 0 : 1;
}
