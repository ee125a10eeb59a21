// A radar site. It counts the squawks that reach it, and the RTI sends it only those of its region.
#include "airspace.hpp"

namespace airspace {
namespace {

class Radar : public Member {
 public:
  void run(unsigned long number) {
    join(L"radar");
    const auto coverage = create_region();
    place(coverage, {2 + 6 * number, 6 + 6 * number}, {0, 3});
    const auto flight = rti->getObjectClassHandle(kFlight);
    const hla::AttributeHandleSet squawk{rti->getAttributeHandle(flight, L"Squawk")};
    rti->subscribeObjectClassAttributesWithRegions(flight, {{squawk, {coverage}}});

    const auto site_class = rti->getObjectClassHandle(L"RadarSite");
    const auto plots = rti->getAttributeHandle(site_class, L"Plots");
    rti->publishObjectClassAttributes(site_class, {plots});
    const auto site = rti->registerObjectInstance(site_class);
    for (;; step()) {
      rti->updateAttributeValues(site, {{plots, hla::HLAinteger32BE(plots_).encode()}}, {},
                                 next_second());
    }
  }

  using Member::reflectAttributeValues;
  void reflectAttributeValues(hla::ObjectInstanceHandle, const hla::AttributeHandleValueMap&,
                              const hla::VariableLengthData&, hla::OrderType,
                              hla::TransportationType, const hla::LogicalTime&, hla::OrderType,
                              hla::MessageRetractionHandle, hla::SupplementalReflectInfo) override {
    ++plots_;
  }

 private:
  int plots_ = 0;
};

}  // namespace
}  // namespace airspace

int main(int argc, char** argv) { return airspace::run<airspace::Radar>(argc, argv); }
