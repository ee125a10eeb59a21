// Ownership management.
#include "tests/hla/harness.hpp"

namespace tactus::hla_test {
namespace {

// `a` owns `car`. `b` and `c` could own its Position and Speed, and `watcher` could not.
class Ownership : public Hla {
 protected:
  Ownership() {
    a.publish("Vehicle", {"Position", "Speed", "Name"});
    b.publish("Vehicle", {"Position", "Speed"});
    c.publish("Vehicle", {"Position", "Speed"});
    for (const Federate* each : {&a, &b, &c, &watcher})
      each->subscribe("Vehicle", {"Position", "Speed", "Name"});
    car = a.create("Vehicle", "car");
    forget();
  }

  // As the watcher is told: "owner car Position a", or "unowned car Position".
  std::string owner_of(const std::string& attribute) {
    watcher->queryAttributeOwnership(car, a.attribute("Vehicle", attribute));
    return watcher.heard().back();
  }

  Federate& a = join("a");
  Federate& b = join("b");
  Federate& c = join("c");
  Federate& watcher = join("watcher");
  const AttributeHandleSet position = a.attributes("Vehicle", {"Position"});
  const AttributeHandleSet speed = a.attributes("Vehicle", {"Speed"});
  const AttributeHandleSet both = a.attributes("Vehicle", {"Position", "Speed"});
  ObjectInstanceHandle car;
};

TEST_F(Ownership, TheRegistrantOwnsWhatItPublishes) {
  EXPECT_EQ(owner_of("Position"), "owner car Position a");
  EXPECT_EQ(owner_of("HLAprivilegeToDeleteObject"), "owner car HLAprivilegeToDeleteObject a");
  EXPECT_EQ(owner_of("Noise"), "unowned car Noise");
  EXPECT_TRUE(a->isAttributeOwnedByFederate(car, *position.begin()));
  EXPECT_FALSE(b->isAttributeOwnedByFederate(car, *position.begin()));
}

TEST_F(Ownership, TheRtiOwnsTheManagementObjectsAndKeepsThem) {
  const std::string type = "HLAmanager.HLAfederation";
  a.subscribe(type, {"HLAfederationName"});
  const std::string line = a.until("discover").back();
  const std::string name = line.substr(9, line.rfind(' ') - 9);
  a->queryAttributeOwnership(a.object(name), a.attribute(type, "HLAfederationName"));
  EXPECT_EQ(a.heard().back(), "owned-by-rti " + name + " HLAfederationName");
}

TEST_F(Ownership, AnUnconditionalDivestitureIsImmediateAndOfferedToThoseWhoPublish) {
  a->unconditionalAttributeOwnershipDivestiture(car, position);
  EXPECT_THROW(a.update(car, {{"Position", "1"}}), AttributeNotOwned);
  EXPECT_HEARD(b, "offered car Position");
  EXPECT_HEARD(c, "offered car Position");
  EXPECT_SILENCE(watcher);
  EXPECT_SILENCE(a);
  EXPECT_EQ(owner_of("Position"), "unowned car Position");
  c->attributeOwnershipAcquisitionIfAvailable(car, both);
  EXPECT_THAT(c.heard(),
              ::testing::UnorderedElementsAre("acquired car Position", "unavailable car Speed"));
  c.update(car, {{"Position", "2"}});
  EXPECT_HEARD(a, "reflect car Position=2");
}

TEST_F(Ownership, WhatHasBeenDivestedIsOfferedToALaterPublisher) {
  a->unconditionalAttributeOwnershipDivestiture(car, position);
  watcher.publish("Vehicle", {"Position"});
  EXPECT_HEARD(watcher, "offered car Position");
}

TEST_F(Ownership, ANegotiatedDivestitureEndsWithTheOwnersConfirmation) {
  a->negotiatedAttributeOwnershipDivestiture(car, both, bytes("take"));
  EXPECT_HEARD(b, "offered car Position Speed tag=take");
  b->attributeOwnershipAcquisition(car, position, bytes("please"));
  EXPECT_HEARD(a, "confirm-divestiture car Position");
  a.update(car, {{"Position", "last"}});
  a->confirmDivestiture(car, position, bytes("yours"));
  EXPECT_HEARD(b, "reflect car Position=last", "acquired car Position tag=yours");
  EXPECT_THROW(a.update(car, {{"Position", "1"}}), AttributeNotOwned);
  EXPECT_EQ(owner_of("Position"), "owner car Position b");
  EXPECT_EQ(owner_of("Speed"), "owner car Speed a");
}

TEST_F(Ownership, ANegotiatedDivestitureAnswersARequestToRelease) {
  b->attributeOwnershipAcquisition(car, position, bytes("please"));
  EXPECT_HEARD(a, "release car Position tag=please");
  a->negotiatedAttributeOwnershipDivestiture(car, position, bytes());
  EXPECT_HEARD(a, "confirm-divestiture car Position");
  a->confirmDivestiture(car, position, bytes());
  EXPECT_HEARD(b, "acquired car Position");
}

TEST_F(Ownership, ACancelledDivestitureLeavesTheOwnerAndRefusesWhoAskedIfAvailable) {
  a->negotiatedAttributeOwnershipDivestiture(car, position, bytes());
  b->attributeOwnershipAcquisitionIfAvailable(car, position);
  c->attributeOwnershipAcquisition(car, position, bytes("still"));
  forget();
  a->cancelNegotiatedAttributeOwnershipDivestiture(car, position);
  EXPECT_HEARD(b, "unavailable car Position");
  EXPECT_HEARD(a, "release car Position tag=still");
  EXPECT_SILENCE(c);
  EXPECT_THROW(a->confirmDivestiture(car, position, bytes()), AttributeDivestitureWasNotRequested);
  EXPECT_EQ(owner_of("Position"), "owner car Position a");
}

TEST_F(Ownership, DivestitureIfWantedGivesOnlyWhatIsWanted) {
  AttributeHandleSet given = both;
  a->attributeOwnershipDivestitureIfWanted(car, both, given);
  EXPECT_TRUE(given.empty());
  b->attributeOwnershipAcquisition(car, speed, bytes());
  a->attributeOwnershipDivestitureIfWanted(car, both, given);
  EXPECT_EQ(given, speed);
  EXPECT_HEARD(b, "acquired car Speed");
  EXPECT_EQ(owner_of("Position"), "owner car Position a");
}

TEST_F(Ownership, ADeniedReleaseRefusesAllWhoWait) {
  b->attributeOwnershipAcquisition(car, both, bytes());
  c->attributeOwnershipAcquisition(car, position, bytes());
  a->attributeOwnershipReleaseDenied(car, position);
  EXPECT_HEARD(b, "unavailable car Position");
  EXPECT_HEARD(c, "unavailable car Position");
  a->unconditionalAttributeOwnershipDivestiture(car, speed);
  EXPECT_HEARD(b, "acquired car Speed");
}

TEST_F(Ownership, AnOfferOutlastsADeniedOrCancelledAcquisition) {
  a->negotiatedAttributeOwnershipDivestiture(car, position, bytes());
  b->attributeOwnershipAcquisition(car, position, bytes());
  EXPECT_HEARD(a, "confirm-divestiture car Position");
  b->cancelAttributeOwnershipAcquisition(car, position);
  EXPECT_HEARD(b, "offered car Position", "cancelled car Position");
  EXPECT_THROW(a->confirmDivestiture(car, position, bytes()), NoAcquisitionPending);
  b->attributeOwnershipAcquisition(car, position, bytes());
  EXPECT_HEARD(a, "confirm-divestiture car Position");
  a->attributeOwnershipReleaseDenied(car, position);
  c->attributeOwnershipAcquisition(car, position, bytes());
  EXPECT_HEARD(a, "confirm-divestiture car Position");
}

TEST_F(Ownership, TheFirstToAskGetsItAndIsAskedForItByTheNext) {
  c->attributeOwnershipAcquisition(car, position, bytes());
  b->attributeOwnershipAcquisition(car, position, bytes("next"));
  a->unconditionalAttributeOwnershipDivestiture(car, position);
  EXPECT_HEARD(c, "acquired car Position", "release car Position tag=next");
  EXPECT_SILENCE(b);
  c->unconditionalAttributeOwnershipDivestiture(car, position);
  EXPECT_THAT(b.heard(), ::testing::ElementsAre(::testing::StartsWith("acquired car Position")));
}

TEST_F(Ownership, AFormerOwnerIsNotAskedForWhatItHasGivenUp) {
  b->attributeOwnershipAcquisition(car, position, bytes());
  c->attributeOwnershipAcquisition(car, both, bytes());
  watcher->requestAttributeValueUpdate(car, position, bytes());
  a.confirm();
  a->unconditionalAttributeOwnershipDivestiture(car, position);
  EXPECT_HEARD(a, "release car Speed");
}

TEST_F(Ownership, AnAttributeIsOwnedFromTheCallbackOn) {
  a->unconditionalAttributeOwnershipDivestiture(car, position);
  b->attributeOwnershipAcquisitionIfAvailable(car, position);
  EXPECT_FALSE(b->isAttributeOwnedByFederate(car, *position.begin()));
  EXPECT_THROW(b.update(car, {{"Position", "1"}}), AttributeNotOwned);
  b.until("acquired");
  EXPECT_TRUE(b->isAttributeOwnedByFederate(car, *position.begin()));
}

TEST_F(Ownership, WhatNobodyHasEverOwnedIsAcquiredAtOnce) {
  b.publish("Vehicle", {"Noise"});
  b->attributeOwnershipAcquisition(car, b.attributes("Vehicle", {"Noise"}), bytes());
  EXPECT_HEARD(b, "acquired car Noise");
  EXPECT_SILENCE(a);
}

TEST_F(Ownership, ThePrivilegeToDeletePassesLikeAnyAttribute) {
  const auto privilege = a.attributes("Vehicle", {"HLAprivilegeToDeleteObject"});
  b->attributeOwnershipAcquisition(car, privilege, bytes());
  a->unconditionalAttributeOwnershipDivestiture(car, privilege);
  forget();
  EXPECT_THROW(a->deleteObjectInstance(car, bytes()), DeletePrivilegeNotHeld);
  b->deleteObjectInstance(car, bytes());
  EXPECT_HEARD(a, "remove car");
}

TEST_F(Ownership, UnpublishingAndResigningGiveUpAttributes) {
  b->attributeOwnershipAcquisition(car, position, bytes());
  a->unpublishObjectClassAttributes(a.object_class("Vehicle"), position);
  EXPECT_HEARD(b, "acquired car Position");
  EXPECT_THROW(b->resignFederationExecution(NO_ACTION), FederateOwnsAttributes);
  b->resignFederationExecution(UNCONDITIONALLY_DIVEST_ATTRIBUTES);
  EXPECT_HEARD(c, "offered car Position");
  EXPECT_EQ(owner_of("Position"), "unowned car Position");
}

TEST_F(Ownership, APendingAcquisitionBarsLeavingUnlessItIsCancelled) {
  b->attributeOwnershipAcquisition(car, position, bytes());
  EXPECT_THROW(b->unpublishObjectClass(b.object_class("Vehicle")), OwnershipAcquisitionPending);
  EXPECT_THROW(b->localDeleteObjectInstance(car), OwnershipAcquisitionPending);
  EXPECT_THROW(b->resignFederationExecution(DELETE_OBJECTS), OwnershipAcquisitionPending);
  b->resignFederationExecution(CANCEL_PENDING_OWNERSHIP_ACQUISITIONS);
  AttributeHandleSet given;
  a->attributeOwnershipDivestitureIfWanted(car, position, given);
  EXPECT_TRUE(given.empty());
}

TEST_F(Ownership, TheNewOwnerStartsWithTheModelsOrderAndTransportation) {
  a->changeAttributeOrderType(car, position, RECEIVE);
  a->requestAttributeTransportationTypeChange(car, position, BEST_EFFORT);
  b->attributeOwnershipAcquisition(car, position, bytes());
  a->unconditionalAttributeOwnershipDivestiture(car, position);
  b.regulate(1);
  b.update(car, {{"Position", "1"}}, 1);
  EXPECT_HEARD(watcher, "reflect car Position=1 at 1 sent-tso");
}

TEST_F(Ownership, EachServiceRefusesTheWrongStateAndThenChangesNothing) {
  EXPECT_THROW(a->confirmDivestiture(car, speed, bytes()), AttributeDivestitureWasNotRequested);
  EXPECT_THROW(a->cancelNegotiatedAttributeOwnershipDivestiture(car, speed),
               AttributeDivestitureWasNotRequested);
  a->negotiatedAttributeOwnershipDivestiture(car, speed, bytes());
  EXPECT_THROW(a->negotiatedAttributeOwnershipDivestiture(car, both, bytes()),
               AttributeAlreadyBeingDivested);
  EXPECT_HEARD(b, "offered car Speed");

  const auto name = a.attributes("Vehicle", {"Position", "Name"});
  EXPECT_THROW(a->attributeOwnershipAcquisition(car, speed, bytes()), FederateOwnsAttributes);
  EXPECT_THROW(a->attributeOwnershipAcquisitionIfAvailable(car, speed), FederateOwnsAttributes);
  EXPECT_THROW(b->attributeOwnershipAcquisition(car, name, bytes()), AttributeNotPublished);
  EXPECT_THROW(b->attributeOwnershipAcquisitionIfAvailable(car, name), AttributeNotPublished);
  EXPECT_THROW(watcher->attributeOwnershipAcquisition(car, speed, bytes()),
               ObjectClassNotPublished);
  EXPECT_THROW(watcher->attributeOwnershipAcquisitionIfAvailable(car, speed),
               ObjectClassNotPublished);
  EXPECT_SILENCE(a);

  b->attributeOwnershipAcquisition(car, position, bytes());
  EXPECT_THROW(b->attributeOwnershipAcquisitionIfAvailable(car, position),
               AttributeAlreadyBeingAcquired);
  EXPECT_THROW(b->cancelAttributeOwnershipAcquisition(car, both),
               AttributeAcquisitionWasNotRequested);
  a->unconditionalAttributeOwnershipDivestiture(car, position);
  EXPECT_THROW(b->cancelAttributeOwnershipAcquisition(car, position), AttributeAlreadyOwned);
}

TEST_F(Ownership, EachServiceNeedsAKnownObjectItsAttributesAndAMember) {
  using Set = const AttributeHandleSet&;
  using Object = const ObjectInstanceHandle&;
  AttributeHandleSet given;
  // The first six are the owner's.
  const std::vector<std::function<void(Federate&, Object, Set)>> services{
      [](auto& f, Object o, Set s) { f->unconditionalAttributeOwnershipDivestiture(o, s); },
      [](auto& f, Object o, Set s) { f->negotiatedAttributeOwnershipDivestiture(o, s, bytes()); },
      [](auto& f, Object o, Set s) { f->confirmDivestiture(o, s, bytes()); },
      [](auto& f, Object o, Set s) { f->attributeOwnershipReleaseDenied(o, s); },
      [&](auto& f, Object o, Set s) { f->attributeOwnershipDivestitureIfWanted(o, s, given); },
      [](auto& f, Object o, Set s) { f->cancelNegotiatedAttributeOwnershipDivestiture(o, s); },
      [](auto& f, Object o, Set s) { f->attributeOwnershipAcquisition(o, s, bytes()); },
      [](auto& f, Object o, Set s) { f->attributeOwnershipAcquisitionIfAvailable(o, s); },
      [](auto& f, Object o, Set s) { f->cancelAttributeOwnershipAcquisition(o, s); },
      [](auto& f, Object o, Set s) { f->queryAttributeOwnership(o, *s.begin()); },
      [](auto& f, Object o, Set s) { f->isAttributeOwnedByFederate(o, *s.begin()); }};
  Federate& stranger = join("stranger");
  Federate& outsider = connect();
  for (std::size_t index = 0; index < services.size(); ++index) {
    SCOPED_TRACE(index);
    const auto& call = services[index];
    EXPECT_THROW(call(stranger, car, position), ObjectInstanceNotKnown);
    EXPECT_THROW(call(b, car, a.attributes("Vehicle.Car", {"Fuel"})), AttributeNotDefined);
    EXPECT_THROW(call(outsider, car, position), FederateNotExecutionMember);
    if (index >= 6) continue;
    EXPECT_THROW(call(b, car, position), AttributeNotOwned);
  }
}

}  // namespace
}  // namespace tactus::hla_test
