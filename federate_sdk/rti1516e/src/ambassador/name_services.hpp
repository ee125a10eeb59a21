// The layer of the RTIambassador for the support services that the FOM answers.
#pragma once

#include "federate_sdk/rti1516e/src/ambassador/time_services.hpp"

namespace tactus::standard {

class NameServices : public TimeServices {
  using Fom = core::Fom;

 public:
  ObjectClassHandle getObjectClassHandle(const Name& name) override {
    return found<ObjectClassHandle>(fom()->objects.find(narrow(name)), L"the FOM", L"object class",
                                    name);
  }
  Name getObjectClassName(ObjectClassHandle type) override {
    return widen(class_of(*fom(), type).path);
  }
  AttributeHandle getAttributeHandle(ObjectClassHandle type, const Name& name) override {
    const auto model = fom();
    const Name holder = widen(class_of(*model, type).path);
    return found<AttributeHandle>(model->objects.find_field(number(type), narrow(name)), holder,
                                  L"attribute", name);
  }
  Name getAttributeName(ObjectClassHandle type, AttributeHandle attribute) override {
    return widen(field_of(*fom(), type, attribute).name);
  }

  InteractionClassHandle getInteractionClassHandle(const Name& name) override {
    return found<InteractionClassHandle>(fom()->interactions.find(narrow(name)), L"the FOM",
                                         L"interaction class", name);
  }
  Name getInteractionClassName(InteractionClassHandle type) override {
    return widen(class_of(*fom(), type).path);
  }
  ParameterHandle getParameterHandle(InteractionClassHandle type, const Name& name) override {
    const auto model = fom();
    const Name holder = widen(class_of(*model, type).path);
    return found<ParameterHandle>(model->interactions.find_field(number(type), narrow(name)),
                                  holder, L"parameter", name);
  }
  Name getParameterName(InteractionClassHandle type, ParameterHandle parameter) override {
    const auto model = fom();
    class_of(*model, type);
    if (number(parameter) - 1 >= model->interactions.fields.size())
      throw InvalidParameterHandle(unknown(L"parameter", number(parameter)));
    translating([&] { require_parameter(*model, number(type), number(parameter)); });
    return widen(model->interactions.field(number(parameter)).name);
  }

  double getUpdateRateValue(const Name& name) override {
    const auto model = fom();
    const auto rate = model->update_rates.find(narrow(name));
    if (rate != model->update_rates.end()) return rate->second;
    if (name.empty() || name.starts_with(L"HLAdefault")) return 0;
    throw InvalidUpdateRateDesignator(L"the FOM has no update rate \"" + name + L'"');
  }

  OrderType getOrderType(const Name& name) override {
    require_member();
    if (name == L"Receive") return RECEIVE;
    if (name == L"TimeStamp") return TIMESTAMP;
    throw InvalidOrderName(L'"' + name + L"\" is neither Receive nor TimeStamp");
  }
  Name getOrderName(OrderType order) override {
    require_member();
    translating([&] { core::to_order(order); });
    return order == RECEIVE ? L"Receive" : L"TimeStamp";
  }
  TransportationType getTransportationType(const Name& name) override {
    const auto model = fom();
    if (name == L"HLAreliable") return RELIABLE;
    if (name == L"HLAbestEffort") return BEST_EFFORT;
    const auto own = model->transports.find(narrow(name));
    if (own != model->transports.end()) return static_cast<TransportationType>(own->second);
    throw InvalidTransportationName(L"the FOM has no transportation \"" + name + L'"');
  }
  Name getTransportationName(TransportationType transport) override {
    require_member();
    translating([&] { core::to_transport(transport); });
    return transport == RELIABLE ? L"HLAreliable" : L"HLAbestEffort";
  }

  DimensionHandleSet getAvailableDimensionsForClassAttribute(ObjectClassHandle type,
                                                             AttributeHandle attribute) override {
    return set_of<DimensionHandle>(field_of(*fom(), type, attribute).dimensions);
  }
  DimensionHandleSet getAvailableDimensionsForInteractionClass(
      InteractionClassHandle type) override {
    return set_of<DimensionHandle>(class_of(*fom(), type).dimensions);
  }
  DimensionHandle getDimensionHandle(const Name& name) override {
    return found<DimensionHandle>(fom()->find_dimension(narrow(name)), L"the FOM", L"dimension",
                                  name);
  }
  Name getDimensionName(DimensionHandle dimension) override {
    return translating([&] { return widen(core::dimension(*fom(), number(dimension)).name); });
  }
  unsigned long getDimensionUpperBound(DimensionHandle dimension) override {
    return translating([&] { return core::dimension(*fom(), number(dimension)).upper_bound; });
  }

 private:
  std::shared_ptr<const Fom> fom() const {
    return read([](const Mirror& mirror) { return mirror.fom(); });
  }

  template <class Kind>
  static Kind found(Handle handle, const Name& holder, const wchar_t* kind, const Name& name) {
    if (handle == 0) throw NameNotFound(holder + L" has no " + kind + L" \"" + name + L'"');
    return as<Kind>(handle);
  }

  static Name unknown(const Name& kind, Handle handle) {
    return L"no " + kind + L" has the handle " + std::to_wstring(handle);
  }

  static const core::Class& class_of(const Fom& fom, const ObjectClassHandle& type) {
    if (fom.objects.defines(number(type))) return fom.objects[number(type)];
    throw InvalidObjectClassHandle(unknown(L"object class", number(type)));
  }

  static const core::Class& class_of(const Fom& fom, const InteractionClassHandle& type) {
    if (fom.interactions.defines(number(type))) return fom.interactions[number(type)];
    throw InvalidInteractionClassHandle(unknown(L"interaction class", number(type)));
  }

  static const core::Field& field_of(const Fom& fom, const ObjectClassHandle& type,
                                     const AttributeHandle& attribute) {
    class_of(fom, type);
    if (number(attribute) - 1 >= fom.objects.fields.size())
      throw InvalidAttributeHandle(unknown(L"attribute", number(attribute)));
    translating([&] { require_attribute(fom, number(type), number(attribute)); });
    return fom.objects.field(number(attribute));
  }
};

}  // namespace tactus::standard
