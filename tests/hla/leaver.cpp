// A federate in C++11 that leaves without resigning: leaver ADDRESS EXECUTION WAY [MODULE]. It has
// a time factory of its own, whose default is integer time.
#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>

#include <csignal>
#include <cstdlib>
#include <cstring>

using namespace rti1516e;

RTI_UNIQUE_PTR<LogicalTimeFactory> LogicalTimeFactoryFactory::makeLogicalTimeFactory(
    const std::wstring& name) {
  return HLAlogicalTimeFactoryFactory::makeLogicalTimeFactory(name.empty() ? L"HLAinteger64Time"
                                                                           : name);
}

namespace {

std::unique_ptr<RTIambassador> rti;  // It outlives the federate's ambassador.

struct Exiter : NullFederateAmbassador {
  void reportFederationExecutions(const FederationExecutionInformationVector&) override {
    std::exit(0);
  }
};

std::wstring wide(const char* text) { return {text, text + std::strlen(text)}; }

}  // namespace

int main(int count, char** words) try {
  if (count < 4) return 2;
  const std::string way = words[3];
  Exiter federate;
  rti.reset(RTIambassadorFactory().createRTIambassador().release());
  rti->connect(federate, way == "exit-evoked" ? HLA_EVOKED : HLA_IMMEDIATE, wide(words[1]));
  if (count > 4) rti->createFederationExecution(wide(words[2]), wide(words[4]));
  rti->joinFederationExecution(L"leaver", L"tester", wide(words[2]));
  const ObjectClassHandle light = rti->getObjectClassHandle(L"Light");
  rti->publishObjectClassAttributes(light, {rti->getAttributeHandle(light, L"Colour")});
  rti->registerObjectInstance(light);
  if (way == "return") return 0;
  if (way == "die") std::raise(SIGKILL);
  rti->listFederationExecutions();
  rti->evokeCallback(20);
  return 3;
} catch (...) {
  return 1;
}
