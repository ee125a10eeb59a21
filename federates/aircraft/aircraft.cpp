// One of two sectors. It flies the aircraft that are in it, and gives up those that leave it.
#include <RTI/encoding/HLAfixedRecord.h>

#include <algorithm>
#include <map>

#include "airspace.hpp"

namespace airspace {
namespace {

constexpr int kFlights = 4;
constexpr double kBoundary = 10'000;  // In metres.

// RPR's SpatialStruct, for the dead reckoning algorithm DRM_FPW.
struct Spatial {
  double x = 0;
  double y = 0;
  float speed = 0;

  int sector() const { return x < kBoundary ? 0 : 1; }

  // The fields have the padding of RPR's nested records even when they stand in one.
  hla::HLAfixedRecord record() const {
    hla::HLAfixedRecord fields;
    fields.appendElement(hla::HLAoctet(2));
    for (const double each : {x, y, 3000.0}) fields.appendElement(hla::HLAfloat64BE(each));
    fields.appendElement(hla::HLAoctet(hla::Octet{0}));  // IsFrozen.
    // The orientation, and then the velocity.
    for (const float each : {0.F, 0.F, 0.F, speed, 0.F, 0.F})
      fields.appendElement(hla::HLAfloat32BE(each));
    return fields;
  }

  static Spatial decode(const hla::VariableLengthData& bytes) {
    hla::HLAfixedRecord fields = Spatial().record();
    fields.decode(bytes);
    return {dynamic_cast<const hla::HLAfloat64BE&>(fields.get(1)).get(),
            dynamic_cast<const hla::HLAfloat64BE&>(fields.get(2)).get(),
            dynamic_cast<const hla::HLAfloat32BE&>(fields.get(8)).get()};
  }
};

// The kilometre that a place lies in. The last stands for all beyond it.
hla::RangeBounds cell(double metres) {
  const auto kilometre = static_cast<unsigned long>(std::min(metres / 1000, 999.0));
  return {kilometre, kilometre + 1};
}

class Sector : public Member {
 public:
  void run(int number) {
    number_ = number;
    join(L"sector");
    const auto type = rti->getObjectClassHandle(kFlight);
    spatial_ = rti->getAttributeHandle(type, L"Spatial");
    squawk_ = rti->getAttributeHandle(type, L"Squawk");
    sector_ = rti->getAttributeHandle(type, L"Sector");
    all_ = {spatial_, squawk_, sector_,
            rti->getAttributeHandle(type, L"HLAprivilegeToDeleteObject")};
    rti->publishObjectClassAttributes(type, all_);
    rti->subscribeObjectClassAttributes(type, {spatial_});
    for (int k = 0; number == 0 && k < kFlights; ++k) {
      flights_[rti->registerObjectInstance(type)] = {
          {0, 1000.0 * k, static_cast<float>(100 + 50 * k)}, true, {}};
    }
    for (;; step()) {
      for (auto& [object, flight] : flights_) {
        if (flight.spatial.sector() == number_) fly(object, flight);
      }
    }
  }

  using Member::reflectAttributeValues;
  void reflectAttributeValues(hla::ObjectInstanceHandle object,
                              const hla::AttributeHandleValueMap& values,
                              const hla::VariableLengthData&, hla::OrderType,
                              hla::TransportationType, const hla::LogicalTime&, hla::OrderType,
                              hla::MessageRetractionHandle, hla::SupplementalReflectInfo) override {
    flights_[object].spatial = Spatial::decode(values.at(spatial_));
  }

  void attributeOwnershipAcquisitionNotification(hla::ObjectInstanceHandle object,
                                                 const hla::AttributeHandleSet&,
                                                 const hla::VariableLengthData&) override {
    flights_[object].owned = true;
  }

 private:
  struct Flight {
    Spatial spatial;
    bool owned = false;
    hla::RegionHandle region;  // Invalid until this sector first flies it.
  };

  // Ownership is outside logical time. But the old owner lets go before it advances, and the new
  // one waits until it has taken over, so no second is lost or flown twice.
  void fly(const hla::ObjectInstanceHandle& object, Flight& flight) {
    if (!flight.owned) {
      rti->attributeOwnershipAcquisition(object, all_, {});
      evoke_until([&] { return flight.owned; });
    }
    Spatial& spatial = flight.spatial;
    const unsigned long before = cell(spatial.x).getLowerBound();
    spatial.x += spatial.speed;
    const bool first = !flight.region.isValid();
    if (first) flight.region = create_region();
    if (first || cell(spatial.x).getLowerBound() != before)
      place(flight.region, cell(spatial.x), cell(spatial.y));
    if (first) {
      rti->associateRegionsForUpdates(object, {{{squawk_}, {flight.region}}});
      rti->changeAttributeOrderType(object, {spatial_}, hla::TIMESTAMP);  // RPR has receive order.
    }
    rti->updateAttributeValues(object,
                               {{spatial_, spatial.record().encode()},
                                {squawk_, hla::HLAinteger32BE(7000).encode()},
                                {sector_, hla::HLAinteger32BE(number_).encode()}},
                               {}, next_second());
    if (spatial.sector() == number_) return;
    rti->unconditionalAttributeOwnershipDivestiture(object, all_);
    rti->deleteRegion(flight.region);
    flight = {spatial, false, {}};
  }

  int number_ = 0;
  hla::AttributeHandle spatial_;
  hla::AttributeHandle squawk_;
  hla::AttributeHandle sector_;
  hla::AttributeHandleSet all_;
  std::map<hla::ObjectInstanceHandle, Flight> flights_;
};

}  // namespace
}  // namespace airspace

int main(int argc, char** argv) { return airspace::run<airspace::Sector>(argc, argv); }
