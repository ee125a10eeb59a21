// An HLA program on the standard API, for the FOM of test_hla_runs.py. Its arguments are KEY=VALUE.
// At each step it sends, for the next, each tank's level: `rate` times the time. It prints what it
// gets.
#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAfixedRecord.h>
#include <RTI/time/HLAfloat64Interval.h>
#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAinteger64Interval.h>
#include <RTI/time/HLAinteger64Time.h>

#include <cmath>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace {

using namespace rti1516e;

template <class Time, class Interval>
class Program : public NullFederateAmbassador {
 public:
  explicit Program(std::map<std::string, double> options) : options_(std::move(options)) {}

  void run(const std::wstring& time_name) {
    rti_->connect(*this, HLA_EVOKED);
    if (has("reconnect")) {
      rti_->disconnect();
      rti_->connect(*this, HLA_EVOKED);
    }
    try {
      rti_->createFederationExecution(L"plant", std::vector<std::wstring>{L"plant.xml"}, time_name);
    } catch (const FederationExecutionAlreadyExists&) {  // NOLINT(bugprone-empty-catch)
    }
    has("named") ? rti_->joinFederationExecution(L"a", L"test", L"plant")
                 : rti_->joinFederationExecution(L"test", L"plant");
    // It lets another get as far ahead as that one can.
    while (has("after") && !std::filesystem::exists("sending")) rti_->evokeCallback(0.003);
    declare();
    while (has("passive")) rti_->evokeCallback(1);
    if (has("tanks")) std::ofstream("sending").put('\n');
    for (int step = 0; step * get("step", 1) < get("until", HUGE_VAL); ++step) {
      const double now = step * get("step", 1);
      if (now == get("die", -1)) raise(SIGKILL);
      if (now == get("quit", -1)) std::_Exit(0);
      while (now == get("stall", -1)) rti_->evokeCallback(1);
      send(now + get("step", 1));
      rti_->timeAdvanceRequest(Time(now + get("step", 1)));
      await();
    }
    if (has("meet")) {
      rti_->registerFederationSynchronizationPoint(L"end", {});
      rti_->synchronizationPointAchieved(L"end");
      await();
    }
    rti_->resignFederationExecution(CANCEL_THEN_DELETE_THEN_DIVEST);
    rti_->disconnect();
  }

 private:
  bool has(const char* key) const { return options_.count(key) > 0; }
  double get(const char* key, double usual) const { return has(key) ? options_.at(key) : usual; }

  void await() {
    for (waiting_ = true; waiting_;) rti_->evokeCallback(1);
  }

  void declare() {
    const auto tank = rti_->getObjectClassHandle(L"Tank");
    const auto type = has("big") ? rti_->getObjectClassHandle(L"Tank.BigTank") : tank;
    level_ = rti_->getAttributeHandle(tank, L"Level");
    place_ = rti_->getAttributeHandle(tank, L"Place");
    label_ = rti_->getAttributeHandle(tank, L"Label");
    alarm_ = rti_->getInteractionClassHandle(L"Alarm");
    if (has("watch")) rti_->subscribeObjectClassAttributes(tank, {level_});
    rti_->publishObjectClassAttributes(type, {level_, place_, label_});
    rti_->publishInteractionClass(alarm_);
    for (int left = get("tanks", 0); left > 0; --left)
      tanks_.push_back(rti_->registerObjectInstance(type));
    if (has("receive_order"))
      rti_->changeAttributeOrderType(tanks_.front(), {level_, place_, label_}, RECEIVE);
    if (has("passive")) {
      for (const ObjectInstanceHandle& each : tanks_)
        rti_->updateAttributeValues(each, {{level_, HLAfloat64BE(get("rate", 1)).encode()}}, {});
      return;
    }
    if (!has("unregulated")) {
      rti_->enableTimeRegulation(Interval(get("step", 1)));
      await();
    }
    if (has("unconstrained")) return;
    rti_->enableTimeConstrained();
    await();
  }

  void send(double time) {
    if (time == get("delete", -1)) {
      rti_->deleteObjectInstance(tanks_.back(), {}, Time(time));
      tanks_.pop_back();
    }
    for (const ObjectInstanceHandle& tank : tanks_) {
      HLAfixedRecord place;
      place.appendElement(HLAfloat64BE(time));
      place.appendElement(HLAinteger32BE(7));
      AttributeHandleValueMap values{{level_, HLAfloat64BE(get("rate", 1) * time).encode()},
                                     {place_, place.encode()},
                                     {label_, HLAunicodeString(L"T\u00e4nk").encode()}};
      if (time == get("garble", -1)) values[level_] = HLAoctet(1).encode();
      rti_->updateAttributeValues(tank, values, {}, Time(time));
    }
    if (time == get("alarm", -1)) {
      const auto code = rti_->getParameterHandle(alarm_, L"Code");
      rti_->sendInteraction(alarm_, {{code, HLAinteger32BE(42).encode()}}, {}, Time(time));
      rti_->retract(
          rti_->sendInteraction(alarm_, {{code, HLAinteger32BE(13).encode()}}, {}, Time(time + 1)));
    }
  }

  void timeRegulationEnabled(const LogicalTime&) override { waiting_ = false; }
  void timeConstrainedEnabled(const LogicalTime&) override { waiting_ = false; }
  void timeAdvanceGrant(const LogicalTime&) override { waiting_ = false; }
  void federationSynchronized(const std::wstring&, const FederateHandleSet&) override {
    waiting_ = false;
  }
  void connectionLost(const std::wstring& why) override {
    std::wcout << "lost: " << why << '\n' << std::flush;
  }

  using NullFederateAmbassador::reflectAttributeValues;
  void reflectAttributeValues(ObjectInstanceHandle tank, const AttributeHandleValueMap& values,
                              const VariableLengthData&, OrderType, TransportationType,
                              const LogicalTime& time, OrderType,
                              SupplementalReflectInfo) override {
    HLAfloat64BE level;
    level.decode(values.at(level_));
    std::wcout << Time(time).getTime() << ' ' << rti_->getObjectInstanceName(tank) << ' '
               << level.get() << '\n'
               << std::flush;
  }

  std::map<std::string, double> options_;
  std::unique_ptr<RTIambassador> rti_ = RTIambassadorFactory().createRTIambassador();
  AttributeHandle level_;
  AttributeHandle place_;
  AttributeHandle label_;
  InteractionClassHandle alarm_;
  std::vector<ObjectInstanceHandle> tanks_;
  bool waiting_ = false;
};

}  // namespace

int main(int count, char** words) {
  try {
    std::map<std::string, double> options;
    for (const std::string& word : std::vector<std::string>(words + 1, words + count))
      options[word.substr(0, word.find('='))] = std::stod(word.substr(word.find('=') + 1));
    if (options.count("integer") > 0) {
      Program<HLAinteger64Time, HLAinteger64Interval>(options).run(L"HLAinteger64Time");
    } else {
      Program<HLAfloat64Time, HLAfloat64Interval>(options).run(L"HLAfloat64Time");
    }
  } catch (const Exception& error) {
    std::wcerr << error.what() << '\n';
    return 1;
  } catch (...) {
    return 2;
  }
}
