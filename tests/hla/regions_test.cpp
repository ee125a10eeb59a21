// Data distribution management.
#include <fstream>

#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

using Box = std::map<std::string, RangeBounds>;
using Pairs = AttributeHandleSetRegionHandleSetPairVector;

void shift(const Federate& owner, const RegionHandle& region, const Box& box) {
  for (const auto& [name, range] : box)
    owner->setRangeBounds(region, owner->getDimensionHandle(wide(name)), range);
  owner->commitRegionModifications({region});
}

RegionHandle region(const Federate& owner, const Box& box) {
  DimensionHandleSet dimensions;
  for (const auto& [name, range] : box) dimensions.insert(owner->getDimensionHandle(wide(name)));
  const RegionHandle made = owner->createRegion(dimensions);
  shift(owner, made, box);
  return made;
}

std::string range(const Federate& asker, const RegionHandle& region, const wchar_t* dimension) {
  const RangeBounds bounds = asker->getRangeBounds(region, asker->getDimensionHandle(dimension));
  return std::to_string(bounds.getLowerBound()) + ".." + std::to_string(bounds.getUpperBound());
}

// Whether what `from` sends in `sent` reaches `to` while that subscribes in `wanted`.
bool reaches(const std::string& name, Federate& from, const Box& sent, Federate& to,
             const Box& wanted) {
  const RegionHandleSet regions{region(to, wanted)};
  to->subscribeInteractionClassWithRegions(to.interaction(name), regions);
  from->sendInteractionWithRegions(from.interaction(name), {}, {region(from, sent)}, bytes());
  const bool got = !to.heard().empty();
  to->unsubscribeInteractionClassWithRegions(to.interaction(name), regions);
  return got;
}

// `a` publishes, and `b` is to subscribe.
class Regions : public Hla {
 protected:
  Regions() {
    a.publish("Vehicle", {"Position", "Speed", "Name"});
    a.publish("Signal");
    a.publish("Signal.Horn");
  }

  Pairs pairs(const Names& attributes, const RegionHandleSet& regions) const {
    return {{a.attributes("Vehicle", attributes), regions}};
  }
  ObjectInstanceHandle car_in(const Pairs& pairs, const std::string& name = "car") {
    a.reserve(name);
    return a->registerObjectInstanceWithRegions(vehicle, pairs, wide(name));
  }

  Federate& a = join("a");
  Federate& b = join("b");
  const ObjectClassHandle vehicle = a.object_class("Vehicle");
  const InteractionClassHandle signal = a.interaction("Signal");
  const DimensionHandle x = a->getDimensionHandle(L"X");
  const DimensionHandle y = a->getDimensionHandle(L"Y");
};

TEST_F(Regions, ARegionKeepsItsDimensionsAndRangesUntilItIsDeleted) {
  const auto made = region(a, {{"X", {1, 2}}, {"Y", {0, 100}}});
  EXPECT_EQ(a->getDimensionHandleSet(made), (DimensionHandleSet{x, y}));
  EXPECT_EQ(range(a, made, L"X"), "1..2");
  EXPECT_EQ(range(a, made, L"Y"), "0..100");
  a->deleteRegion(made);
  EXPECT_THROW(a->getDimensionHandleSet(made), InvalidRegion);
  EXPECT_THROW(range(a, made, L"X"), InvalidRegion);
  EXPECT_THROW(a->setRangeBounds(made, x, {1, 2}), InvalidRegion);
  EXPECT_THROW(a->commitRegionModifications({made}), InvalidRegion);
  EXPECT_THROW(a->deleteRegion(made), InvalidRegion);
}

TEST_F(Regions, OnlyItsMakerChangesARegionAndOnlyWithinItsDimensions) {
  EXPECT_THROW(a->createRegion({DimensionHandle()}), InvalidDimensionHandle);
  const auto made = a->createRegion({x});
  EXPECT_THROW(a->commitRegionModifications({made}), InvalidRegion);
  EXPECT_THROW(a->subscribeInteractionClassWithRegions(signal, {made}), InvalidRegion);
  EXPECT_THROW(a->setRangeBounds(made, y, {1, 2}), RegionDoesNotContainSpecifiedDimension);
  EXPECT_THROW(range(a, made, L"Y"), RegionDoesNotContainSpecifiedDimension);
  for (const RangeBounds& bad : {RangeBounds(5, 5), RangeBounds(6, 5), RangeBounds(0, 101)})
    EXPECT_THROW(a->setRangeBounds(made, x, bad), InvalidRangeBound);
  EXPECT_THROW(b->setRangeBounds(made, x, {1, 2}), RegionNotCreatedByThisFederate);
  EXPECT_THROW(b->commitRegionModifications({made}), RegionNotCreatedByThisFederate);
  EXPECT_THROW(b->deleteRegion(made), RegionNotCreatedByThisFederate);
}

TEST_F(Regions, RegionsOverlapIfAllTheDimensionsThatTheyShareDo) {
  const Box box{{"X", {10, 20}}, {"Y", {10, 20}}};
  EXPECT_TRUE(reaches("Signal", a, box, b, {{"X", {19, 30}}, {"Y", {0, 11}}}));
  EXPECT_FALSE(reaches("Signal", a, box, b, {{"X", {20, 30}}, {"Y", {10, 20}}}));
  EXPECT_FALSE(reaches("Signal", a, box, b, {{"X", {10, 20}}, {"Y", {0, 10}}}));
  EXPECT_TRUE(reaches("Signal", a, box, b, {{"Y", {15, 16}}}));
  EXPECT_FALSE(reaches("Signal", a, {{"X", {0, 100}}}, b, {{"Y", {0, 100}}}));
}

TEST_F(Regions, TheDefaultRegionOverlapsAll) {
  const RegionHandleSet wanted{region(b, {{"X", {0, 1}}})};
  const RegionHandleSet elsewhere{region(a, {{"X", {50, 51}}})};
  b->subscribeInteractionClassWithRegions(signal, wanted);
  a.send("Signal", {{"Text", "1"}});
  b.subscribe("Signal");
  a->sendInteractionWithRegions(signal, a.parameters("Signal", {{"Text", "2"}}), elsewhere,
                                bytes());
  EXPECT_HEARD(b, "receive Signal Text=1", "receive Signal Text=2");
  b->unsubscribeInteractionClass(signal);
  a->sendInteractionWithRegions(signal, {}, elsewhere, bytes());
  a.send("Signal", {{"Text", "3"}});
  EXPECT_HEARD(b, "receive Signal Text=3");
}

TEST_F(Regions, AnInteractionComesOnceAsTheNearestClassWhoseRegionsItMeets) {
  const auto horn = a.interaction("Signal.Horn");
  const auto values = a.parameters("Signal.Horn", {{"Text", "t"}, {"Volume", "9"}});
  b->subscribeInteractionClassWithRegions(horn, {region(b, {{"X", {0, 10}}})});
  b->subscribeInteractionClassWithRegions(
      signal, {region(b, {{"X", {0, 50}}}), region(b, {{"X", {20, 60}}})});
  a->sendInteractionWithRegions(horn, values, {region(a, {{"X", {5, 6}}})}, bytes("near"));
  a->sendInteractionWithRegions(
      horn, values, {region(a, {{"X", {30, 31}}}), region(a, {{"X", {40, 41}}})}, bytes());
  EXPECT_HEARD(b, "receive Signal.Horn Text=t Volume=9 tag=near", "receive Signal Text=t");
}

TEST_F(Regions, ATimestampedInteractionIsRoutedAsItIsSentAndCanBeRetracted) {
  const auto here = region(a, {{"X", {0, 10}}});
  b->subscribeInteractionClassWithRegions(signal, {region(b, {{"X", {0, 10}}})});
  a.regulate(1);
  b.constrain();
  EXPECT_THROW(a->sendInteractionWithRegions(signal, {}, {here}, bytes(), a.at(0)),
               InvalidLogicalTime);
  a->sendInteractionWithRegions(signal, {}, {here}, bytes(), a.at(2));
  a->retract(a->sendInteractionWithRegions(signal, {}, {here}, bytes(), a.at(3)));
  shift(a, here, {{"X", {50, 60}}});
  a->sendInteractionWithRegions(signal, {}, {here}, bytes(), a.at(4));
  a->timeAdvanceRequest(a.at(5));
  b->timeAdvanceRequest(b.at(5));
  EXPECT_HEARD(b, "receive Signal at 2 tso", "grant 5");
}

TEST_F(Regions, AnObjectIsDiscoveredAndReflectedOnlyWhileRegionsOverlap) {
  const auto place = region(a, {{"X", {0, 1}}});
  const auto view = region(b, {{"X", {10, 20}}});
  b->subscribeObjectClassAttributesWithRegions(vehicle, pairs({"Position"}, {view}));
  const auto car = car_in(pairs({"Position"}, {place}));
  a.update(car, {{"Position", "0"}});
  a->setRangeBounds(place, x, {15, 16});
  EXPECT_SILENCE(b);
  a->commitRegionModifications({place});
  a.update(car, {{"Position", "15"}});
  shift(b, view, {{"X", {30, 40}}});
  a.update(car, {{"Position", "16"}});
  EXPECT_HEARD(b, "discover car Vehicle", "reflect car Position=15");
}

TEST_F(Regions, EachAttributeHasItsOwnRegions) {
  const auto near = region(a, {{"X", {0, 1}}});
  const auto far = region(a, {{"X", {90, 91}}});
  const auto wanted = pairs({"Position", "Speed"}, {region(b, {{"X", {0, 10}}})});
  b->subscribeObjectClassAttributesWithRegions(vehicle, wanted);
  const auto car =
      a->registerObjectInstanceWithRegions(vehicle, pairs({"Position", "Speed"}, {far}));
  const auto reflected = [&] {
    b.messages.clear();
    a.update(car, {{"Position", "p"}, {"Speed", "s"}});
    b.heard();
    return b.messages.empty() ? Values() : b.messages.back().values;
  };
  EXPECT_EQ(reflected(), Values());
  a->associateRegionsForUpdates(car, pairs({"Speed"}, {near}));
  EXPECT_EQ(reflected(), (Values{{"Speed", "s"}}));
  a->unassociateRegionsForUpdates(car, pairs({"Speed"}, {near}));
  a->unassociateRegionsForUpdates(car, pairs({"Position"}, {far}));
  EXPECT_EQ(reflected(), (Values{{"Position", "p"}}));
  b->unsubscribeObjectClassAttributesWithRegions(vehicle, wanted);
  EXPECT_EQ(reflected(), Values());
}

TEST_F(Regions, BothSidesAreAdvisedAsRegionsMeetAndPart) {
  a->enableAttributeRelevanceAdvisorySwitch();
  b->enableAttributeScopeAdvisorySwitch();
  const auto place = region(a, {{"X", {0, 1}}});
  const auto view = region(b, {{"X", {0, 10}}});
  b->subscribeObjectClassAttributesWithRegions(vehicle, pairs({"Position"}, {view}));
  car_in(pairs({"Position"}, {place}));
  shift(a, place, {{"X", {9, 10}}});
  shift(a, place, {{"X", {10, 11}}});
  shift(b, view, {{"X", {5, 15}}});
  EXPECT_HEARD(b, "discover car Vehicle", "in-scope car Position", "out-of-scope car Position",
               "in-scope car Position");
  EXPECT_HEARD(a, "updates-on car Position", "updates-off car Position", "updates-on car Position");
  b->subscribeObjectClassAttributesWithRegions(vehicle, pairs({"Position"}, {view}), false);
  EXPECT_HEARD(a, "updates-off car Position");
  b->subscribeObjectClassAttributesWithRegions(vehicle, pairs({"Position"}, {view}), true, L"Fast");
  EXPECT_HEARD(a, "updates-on car Position rate=Fast");
}

TEST_F(Regions, RegionsThatAreCommittedTogetherMoveAtOnce) {
  b->enableAttributeScopeAdvisorySwitch();
  const auto first = region(a, {{"X", {0, 1}}});
  const auto second = region(a, {{"X", {50, 51}}});
  b->subscribeObjectClassAttributesWithRegions(vehicle,
                                               pairs({"Position"}, {region(b, {{"X", {0, 10}}})}));
  car_in(pairs({"Position"}, {first, second}));
  forget();
  a->setRangeBounds(first, x, {50, 51});
  a->setRangeBounds(second, x, {0, 1});
  a->commitRegionModifications({first, second});
  EXPECT_SILENCE(b);
}

TEST_F(Regions, ARequestForUpdatesReachesOnlyObjectsInItsRegions) {
  car_in(pairs({"Position"}, {region(a, {{"X", {0, 1}}})}), "near");
  car_in(pairs({"Position"}, {region(a, {{"X", {90, 91}}})}), "far");
  a.create("Vehicle", "anywhere");
  b->requestAttributeValueUpdateWithRegions(
      vehicle, pairs({"Position"}, {region(b, {{"X", {0, 10}}})}), bytes("now"));
  EXPECT_HEARD(a, "provide near Position tag=now", "provide anywhere Position tag=now");
}

TEST_F(Regions, ARegionInUseCannotBeDeleted) {
  const auto used = region(a, {{"X", {0, 1}}});
  const auto refused = [&] {
    EXPECT_THROW(a->deleteRegion(used), RegionInUseForUpdateOrSubscription);
  };
  a->subscribeInteractionClassWithRegions(signal, {used});
  refused();
  a->unsubscribeInteractionClassWithRegions(signal, {used});
  a->subscribeObjectClassAttributesWithRegions(vehicle, pairs({"Speed"}, {used}));
  refused();
  a->unsubscribeObjectClassAttributesWithRegions(vehicle, pairs({"Speed"}, {used}));
  const auto car = car_in(pairs({"Position", "Speed"}, {used}));
  a->unassociateRegionsForUpdates(car, pairs({"Speed"}, {used}));
  refused();
  a->deleteObjectInstance(car, bytes());
  EXPECT_NO_THROW(a->deleteRegion(used));
}

TEST_F(Regions, AnAttributeLosesItsRegionsWithItsOwner) {
  const auto place = region(a, {{"X", {90, 91}}});
  const auto car = car_in(pairs({"Position"}, {place}));
  Federate& heir = join("heir");
  heir.publish("Vehicle", {"Position"});
  heir.subscribe("Vehicle", {"Position"});
  b->subscribeObjectClassAttributesWithRegions(vehicle,
                                               pairs({"Position"}, {region(b, {{"X", {0, 10}}})}));
  heir.heard();
  heir->attributeOwnershipAcquisition(car, a.attributes("Vehicle", {"Position"}), bytes());
  a->resignFederationExecution(UNCONDITIONALLY_DIVEST_ATTRIBUTES);
  heir.heard();
  heir.update(car, {{"Position", "1"}});
  EXPECT_HEARD(b, "discover car Vehicle", "reflect car Position=1");
}

TEST_F(Regions, EachServiceNeedsItsOwnRegionWithDimensionsThatFit) {
  const auto car = a.create("Vehicle", "car");
  const auto in = [&](const RegionHandle& one) { return pairs({"Position"}, {one}); };
  using One = const RegionHandle&;
  const std::vector<std::function<void(One)>> services{
      [&](One r) { a->registerObjectInstanceWithRegions(vehicle, in(r)); },
      [&](One r) { a->associateRegionsForUpdates(car, in(r)); },
      [&](One r) { a->subscribeObjectClassAttributesWithRegions(vehicle, in(r)); },
      [&](One r) { a->subscribeInteractionClassWithRegions(signal, {r}); },
      [&](One r) { a->sendInteractionWithRegions(signal, {}, {r}, bytes()); },
      [&](One r) { a->requestAttributeValueUpdateWithRegions(vehicle, in(r), bytes()); },
      // The standard gives these three no InvalidRegionContext.
      [&](One r) { a->unassociateRegionsForUpdates(car, in(r)); },
      [&](One r) { a->unsubscribeObjectClassAttributesWithRegions(vehicle, in(r)); },
      [&](One r) { a->unsubscribeInteractionClassWithRegions(signal, {r}); }};
  const auto foreign = region(b, {{"X", {0, 1}}});
  const auto channel = region(a, {{"Channel", {0, 1}}});
  for (std::size_t index = 0; index < services.size(); ++index) {
    SCOPED_TRACE(index);
    EXPECT_THROW(services[index]({}), InvalidRegion);
    EXPECT_THROW(services[index](foreign), RegionNotCreatedByThisFederate);
    if (index < 6) {
      EXPECT_THROW(services[index](channel), InvalidRegionContext);
    } else {
      EXPECT_NO_THROW(services[index](channel));
    }
  }
}

TEST_F(Regions, TheServicesAlsoCheckWhatTheirPlainFormsDo) {
  const RegionHandleSet mine{region(a, {{"X", {0, 1}}})};
  const Pairs colour{{a.attributes("Light", {"Colour"}), mine}};
  const auto position = pairs({"Position"}, mine);
  EXPECT_THROW(a->registerObjectInstanceWithRegions(a.object_class("Light"), colour),
               ObjectClassNotPublished);
  EXPECT_THROW(a->registerObjectInstanceWithRegions(vehicle, colour), AttributeNotDefined);
  EXPECT_THROW(a->registerObjectInstanceWithRegions(vehicle, position, L"free"),
               ObjectInstanceNameNotReserved);
  car_in(position);
  EXPECT_THROW(a->registerObjectInstanceWithRegions(vehicle, position, L"car"),
               ObjectInstanceNameInUse);
  a.publish("Vehicle.Car", {"Fuel"});
  EXPECT_THROW(a->registerObjectInstanceWithRegions(a.object_class("Vehicle.Car"), position),
               AttributeNotPublished);
  EXPECT_THROW(a->associateRegionsForUpdates({}, position), ObjectInstanceNotKnown);
  EXPECT_THROW(a->subscribeObjectClassAttributesWithRegions({}, position), ObjectClassNotDefined);
  EXPECT_THROW(a->subscribeObjectClassAttributesWithRegions(vehicle, position, true, L"Never"),
               InvalidUpdateRateDesignator);
  EXPECT_THROW(a->subscribeInteractionClassWithRegions({}, mine), InteractionClassNotDefined);
  EXPECT_THROW(b->sendInteractionWithRegions(signal, {}, {}, bytes()),
               InteractionClassNotPublished);
}

// Its model conveys regions, and gives Band the range [0..3) where a region leaves it out.
class Radio : public Hla {
 protected:
  Radio() { modules = {fixture("radio.xml")}; }
};

TEST_F(Radio, ADimensionThatIsLeftOutHasTheModelsDefaultRange) {
  Federate& a = join("a");
  Federate& b = join("b");
  a.publish("Call");
  const Box cell{{"Cell", {0, 10}}};
  EXPECT_TRUE(reaches("Call", a, cell, b, {{"Cell", {0, 10}}, {"Band", {2, 5}}}));
  EXPECT_FALSE(reaches("Call", a, cell, b, {{"Cell", {0, 10}}, {"Band", {3, 5}}}));
  EXPECT_FALSE(reaches("Call", a, {{"Cell", {0, 10}}, {"Band", {3, 5}}}, b, cell));
  EXPECT_TRUE(reaches("Call", a, {{"Band", {2, 3}}}, b, cell));
  EXPECT_FALSE(reaches("Call", a, cell, b, {{"Cell", {10, 20}}}));
}

TEST_F(Radio, ADefaultMayBeAPointAndOneThatIsNoRangeIsLeftOut) {
  std::string model;
  std::getline(std::ifstream(narrow(modules[0])), model, '\0');
  const Folder folder;
  for (const std::string value : {"[4)", "4", "[4 .. 5)", "[5..4)", "wide"}) {
    SCOPED_TRACE(value);
    start_own_rti();
    modules = {
        folder.write("radio.xml", std::string(model).replace(model.find("[0..3)"), 6, value))};
    Federate& a = join("a");
    Federate& b = join("b");
    a.publish("Call");
    const Box cell{{"Cell", {0, 10}}};
    EXPECT_TRUE(reaches("Call", a, cell, b, {{"Cell", {0, 10}}, {"Band", {4, 5}}}));
    EXPECT_EQ(reaches("Call", a, cell, b, {{"Cell", {0, 10}}, {"Band", {5, 9}}}),
              value == "[5..4)" || value == "wide");
  }
}

TEST_F(Radio, TheRegionsOfAMessageAreConveyed) {
  Federate& a = join("a");
  Federate& b = join("b");
  a.publish("Call");
  b.subscribe("Call");
  a->sendInteractionWithRegions(a.interaction("Call"), {}, {region(a, {{"Cell", {4, 7}}})},
                                bytes());
  a.send("Call");
  EXPECT_HEARD(b, "receive Call", "receive Call");
  ASSERT_EQ(b.messages.at(0).regions.size(), 1);
  EXPECT_EQ(range(b, *b.messages[0].regions.begin(), L"Cell"), "4..7");
  EXPECT_TRUE(b.messages[0].has_regions);
  EXPECT_TRUE(b.messages.at(1).regions.empty());
}

}  // namespace
}  // namespace tactus::hla_test
