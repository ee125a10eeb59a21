// What the aircraft and the radars share: joining, stepping through time, and regions.
#pragma once

#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/time/HLAfloat64Interval.h>
#include <RTI/time/HLAfloat64Time.h>

#include <iostream>
#include <memory>
#include <string>

namespace airspace {

namespace hla = rti1516e;

constexpr const wchar_t* kFlight = L"BaseEntity.PhysicalEntity.Platform.Aircraft.Flight";

// It is regulating and constrained, and its step and its lookahead are one second.
class Member : public hla::NullFederateAmbassador {
 public:
  void timeRegulationEnabled(const hla::LogicalTime&) override { waiting_ = false; }
  void timeConstrainedEnabled(const hla::LogicalTime&) override { waiting_ = false; }
  void timeAdvanceGrant(const hla::LogicalTime&) override { waiting_ = false; }
  // That is how a run tells its HLA programs that it is over.
  void connectionLost(const std::wstring& cause) override { loss_ = cause; }

 protected:
  // The run creates the execution, with the modules that its file names.
  void join(const std::wstring& type) {
    rti->connect(*this, hla::HLA_EVOKED);
    rti->joinFederationExecution(type, L"airspace");
    rti->enableTimeRegulation(hla::HLAfloat64Interval(1));
    await_answer();
    rti->enableTimeConstrained();
    await_answer();
  }

  hla::HLAfloat64Time next_second() const { return {now_ + 1}; }

  void step() {
    rti->timeAdvanceRequest(next_second());
    await_answer();
    ++now_;
  }

  template <class Condition>
  void evoke_until(Condition holds) {
    while (loss_.empty() && !holds()) rti->evokeCallback(1);
    if (!loss_.empty()) throw hla::NotConnected(loss_);
  }

  hla::RegionHandle create_region() {
    return rti->createRegion(
        {rti->getDimensionHandle(L"Easting"), rti->getDimensionHandle(L"Northing")});
  }

  // The bounds are in kilometres.
  void place(const hla::RegionHandle& region, const hla::RangeBounds& easting,
             const hla::RangeBounds& northing) {
    rti->setRangeBounds(region, rti->getDimensionHandle(L"Easting"), easting);
    rti->setRangeBounds(region, rti->getDimensionHandle(L"Northing"), northing);
    rti->commitRegionModifications({region});
  }

  std::unique_ptr<hla::RTIambassador> rti = hla::RTIambassadorFactory().createRTIambassador();

 private:
  void await_answer() {
    waiting_ = true;
    evoke_until([this] { return !waiting_; });
  }

  double now_ = 0;
  bool waiting_ = false;
  std::wstring loss_;
};

// A whole `main`. The one argument is the program's number.
template <class Program>
int run(int argc, char** argv) {
  if (argc != 2 || argv[1][0] < '0' || argv[1][0] > '9' || argv[1][1] != 0) {
    std::wcerr << "usage: " << argv[0] << " DIGIT\n";
    return 2;
  }
  try {
    Program().run(argv[1][0] - '0');
  } catch (const hla::NotConnected& end) {
    std::wcerr << end.what() << '\n';
  } catch (const hla::Exception& error) {
    std::wcerr << error.what() << '\n';
    return 1;
  }
  return 0;
}

}  // namespace airspace
