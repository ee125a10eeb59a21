// The last layer of the RTIambassador, with the rest of the support services, and its factory.
#include <RTI/RTI1516.h>

#include <bit>

#include "federate_sdk/rti1516e/src/ambassador/name_services.hpp"

namespace tactus::standard {
namespace {

class Ambassador final : public NameServices {
 public:
  // A callback under way may still call any layer.
  ~Ambassador() override { close(); }

  ResignAction getAutomaticResignDirective() override {
    return static_cast<ResignAction>(call({.verb = Verb::get_resignation}).number);
  }
  void setAutomaticResignDirective(ResignAction action) override {
    call({.verb = Verb::set_resignation, .number = action});
  }
  FederateHandle getFederateHandle(const Name& name) override {
    return as<FederateHandle>(call({.verb = Verb::find_federate, .text = narrow(name)}).federate);
  }
  Name getFederateName(FederateHandle federate) override {
    return widen(call({.verb = Verb::name_federate, .federate = number(federate)}).text);
  }

  ObjectClassHandle getKnownObjectClassHandle(ObjectInstanceHandle object) override {
    return as<ObjectClassHandle>(
        read([&](const Mirror& mirror) { return mirror.object(number(object)).type; }));
  }
  ObjectInstanceHandle getObjectInstanceHandle(const Name& name) override {
    return as<ObjectInstanceHandle>(
        read([&](const Mirror& mirror) { return mirror.find_object(narrow(name)); }));
  }
  Name getObjectInstanceName(ObjectInstanceHandle object) override {
    return read([&](const Mirror& mirror) { return widen(mirror.object(number(object)).name); });
  }
  double getUpdateRateValueForAttribute(ObjectInstanceHandle object,
                                        AttributeHandle attribute) override {
    const Act answer = call(
        {.verb = Verb::get_update_rate, .subject = number(object), .other = number(attribute)});
    return std::bit_cast<double>(answer.number);
  }

  DimensionHandleSet getDimensionHandleSet(RegionHandle region) override {
    return set_of<DimensionHandle>(
        call({.verb = Verb::get_dimensions, .subject = number(region)}).handles);
  }
  RangeBounds getRangeBounds(RegionHandle region, DimensionHandle dimension) override {
    const Act answer =
        call({.verb = Verb::get_range, .subject = number(region), .other = number(dimension)});
    return {answer.handles.at(0), answer.handles.at(1)};
  }
  void setRangeBounds(RegionHandle region, DimensionHandle dimension,
                      const RangeBounds& bounds) override {
    call({.verb = Verb::set_range,
          .subject = number(region),
          .other = number(dimension),
          .handles = {bounds.getLowerBound(), bounds.getUpperBound()}});
  }

  unsigned long normalizeFederateHandle(FederateHandle federate) override {
    require_member();
    if (!federate.isValid()) throw InvalidFederateHandle(L"the handle is of no federate");
    return number(federate);
  }
  unsigned long normalizeServiceGroup(ServiceGroup group) override {
    require_member();
    if (group > SUPPORT_SERVICES) throw InvalidServiceGroup(L"there is no such service group");
    return group;
  }

  void enableObjectClassRelevanceAdvisorySwitch() override {
    turn(core::Switch::class_relevance, true);
  }
  void disableObjectClassRelevanceAdvisorySwitch() override {
    turn(core::Switch::class_relevance, false);
  }
  void enableAttributeRelevanceAdvisorySwitch() override {
    turn(core::Switch::attribute_relevance, true);
  }
  void disableAttributeRelevanceAdvisorySwitch() override {
    turn(core::Switch::attribute_relevance, false);
  }
  void enableAttributeScopeAdvisorySwitch() override { turn(core::Switch::attribute_scope, true); }
  void disableAttributeScopeAdvisorySwitch() override {
    turn(core::Switch::attribute_scope, false);
  }
  void enableInteractionRelevanceAdvisorySwitch() override {
    turn(core::Switch::interaction_relevance, true);
  }
  void disableInteractionRelevanceAdvisorySwitch() override {
    turn(core::Switch::interaction_relevance, false);
  }

  RTI_UNIQUE_PTR<LogicalTimeFactory> getTimeFactory() const override {
    return HLAlogicalTimeFactoryFactory::makeLogicalTimeFactory(
        widen(read([](const Mirror& mirror) { return mirror.clock().type.name(); })));
  }

  FederateHandle decodeFederateHandle(const Data& encoded) const override {
    return decoded<FederateHandle>(encoded);
  }
  ObjectClassHandle decodeObjectClassHandle(const Data& encoded) const override {
    return decoded<ObjectClassHandle>(encoded);
  }
  InteractionClassHandle decodeInteractionClassHandle(const Data& encoded) const override {
    return decoded<InteractionClassHandle>(encoded);
  }
  ObjectInstanceHandle decodeObjectInstanceHandle(const Data& encoded) const override {
    return decoded<ObjectInstanceHandle>(encoded);
  }
  AttributeHandle decodeAttributeHandle(const Data& encoded) const override {
    return decoded<AttributeHandle>(encoded);
  }
  ParameterHandle decodeParameterHandle(const Data& encoded) const override {
    return decoded<ParameterHandle>(encoded);
  }
  DimensionHandle decodeDimensionHandle(const Data& encoded) const override {
    return decoded<DimensionHandle>(encoded);
  }
  MessageRetractionHandle decodeMessageRetractionHandle(const Data& encoded) const override {
    return decoded<MessageRetractionHandle>(encoded);
  }
  RegionHandle decodeRegionHandle(const Data& encoded) const override {
    return decoded<RegionHandle>(encoded);
  }

 private:
  void turn(core::Switch which, bool on) const {
    call({.verb = Verb::set_switch,
          .flags = yes_if(on),
          .number = static_cast<std::uint64_t>(which)});
  }

  template <class Kind>
  Kind decoded(const Data& encoded) const {
    require_member();
    Kind handle;
    decode_words(encoded, HandleFriend::words(handle));
    return handle;
  }
};

}  // namespace
}  // namespace tactus::standard

namespace rti1516e {

RTIambassador::RTIambassador() noexcept = default;
RTIambassador::~RTIambassador() = default;

RTIambassadorFactory::RTIambassadorFactory() = default;
RTIambassadorFactory::~RTIambassadorFactory() noexcept = default;

RTI_UNIQUE_PTR<RTIambassador> RTIambassadorFactory::createRTIambassador() {
  return RTI_UNIQUE_PTR<RTIambassador>(new tactus::standard::Ambassador);
}

std::wstring rtiName() { return L"Tactus"; }
std::wstring rtiVersion() { return L"" TACTUS_VERSION; }

}  // namespace rti1516e
