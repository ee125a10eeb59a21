// The tables that modules of each format give, alone and merged.
#include <sstream>

#include "protocols/hla/fom/datatypes.hpp"
#include "tests/unit/fom/modules.hpp"

namespace tactus::protocols::hla {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string objects(const std::string& classes) {
  return "<objects><objectClass><name>HLAobjectRoot</name>" + classes + "</objectClass></objects>";
}
std::string object(const std::string& name, const std::string& body = "") {
  return "<objectClass><name>" + name + "</name>" + body + "</objectClass>";
}
std::string attribute(const std::string& name, const std::string& body = "") {
  return "<attribute><name>" + name + "</name>" + body + "</attribute>";
}

const Field& attribute_of(const Fom& fom, const char* type, const char* name) {
  const Handle field = fom.objects.find_field(fom.objects.find(type), name);
  return fom.objects.fields.at(field - 1);
}

// Every class and field by its handle, with all that is known of it.
std::string tables(const Fom& fom) {
  std::ostringstream out;
  const auto carried = [&](const auto& each) {
    out << int(each.carriage.order) << int(each.carriage.transport);
    for (const Handle dimension : each.dimensions) out << " @" << dimension;
    out << "\n";
  };
  for (const Hierarchy* hierarchy : {&fom.objects, &fom.interactions}) {
    for (const Class& type : hierarchy->classes) {
      out << type.path << " ";
      for (const Handle field : type.fields) out << field << " ";
      carried(type);
    }
    for (const Field& field : hierarchy->fields) {
      out << field.name << " " << field.datatype << " ";
      carried(field);
    }
  }
  for (const Dimension& each : fom.dimensions) out << each.name << each.upper_bound << "\n";
  return out.str();
}

TEST(Classes, InheritAndAreFoundByAnEndThatIsTheirsAlone) {
  const Fom fom =
      fom_of({xml("a", objects(object("Car", attribute("Speed") + object("Toy", attribute("Key"))) +
                               object("Boat", object("Toy") + object("Car") + object("Ferry"))))});
  const Hierarchy& all = fom.objects;
  const Handle car = all.find("HLAobjectRoot.Car");
  const Handle toy = all.find("Car.Toy");
  EXPECT_EQ(all.find("HLAobjectRoot"), 1);
  EXPECT_EQ(all.find("Car"), car);
  EXPECT_EQ(all[all.find("Ferry")].path, "HLAobjectRoot.Boat.Ferry");
  for (const char* name : {"Toy", "erry", "", ".Car"}) EXPECT_EQ(all.find(name), 0) << name;

  EXPECT_THAT(all[toy].fields,
              ElementsAre(kPrivilege, all.find_field(car, "Speed"), all.find_field(toy, "Key")));
  EXPECT_FALSE(all[car].has(all.find_field(toy, "Key")));
  EXPECT_EQ(all.find_field(car, "Key"), 0);
  EXPECT_TRUE(all.is_a(toy, car) && all.is_a(toy, toy) && all.is_a(toy, 1));
  EXPECT_FALSE(all.is_a(car, toy) || all.is_a(all.find("Ferry"), car) || all.is_a(car, 0));
}

TEST(Classes, AnAttributeHidesAnInheritedOneWhicheverCameFirst) {
  const Module below =
      xml("b", objects(object("A", object("B", attribute("x", "<order>Receive</order>")))));
  const Module above = xml("a", objects(object("A", attribute("x", "<order>TimeStamp</order>"))));
  for (const Fom& fom : {fom_of({below, above}), fom_of({above, below})}) {
    EXPECT_EQ(attribute_of(fom, "A", "x").carriage.order, Order::timestamp);
    EXPECT_EQ(attribute_of(fom, "B", "x").carriage.order, Order::receive);
    EXPECT_THAT(fom.warnings, ElementsAre(HasSubstr("hides the one inherited from a:1")));
  }
}

TEST(Classes, AnInheritedAttributeThatIsDeclaredAgainAlikeKeepsOneHandle) {
  const Module below = xml("b", objects(object("A", object("B", attribute("x")))));
  const Module above = xml("a", objects(object("A", attribute("w") + attribute("x"))));
  for (const Fom& fom : {fom_of({below, above}), fom_of({above, below})}) {
    EXPECT_EQ(&attribute_of(fom, "A", "x"), &attribute_of(fom, "B", "x"));
    EXPECT_EQ(fom.objects[fom.objects.find("B")].fields.size(), 3);
    EXPECT_THAT(fom.warnings, IsEmpty());
  }
}

TEST(Merging, LaterModulesFillInScaffoldingAndNamesAndMoveNoHandle) {
  const Module first = xml("first", objects(object("Car", object("Taxi", attribute("Fare", R"(
      <dataType>Money</dataType><transportation>Fast</transportation><order>TimeStamp</order>
      <dimensions><dimension>Zone</dimension></dimensions>)")))));
  const Module second = xml("second", objects(object("Car", attribute("Speed"))) + R"(
      <dimensions><dimension><name>Zone</name><upperBound>12</upperBound></dimension></dimensions>
      <transportations><transportation><name>Fast</name><reliable>No</reliable></transportation>
      </transportations><dataTypes><simpleDataTypes><simpleData><name>Money</name>
      <representation>HLAfloat64BE</representation></simpleData></simpleDataTypes></dataTypes>)");
  const Fom alone = fom_of({first});
  EXPECT_THAT(alone.warnings, ElementsAre(R"(first:1: the transportation "Fast" is not defined)",
                                          R"(first:1: the dimension "Zone" is not defined)",
                                          R"(first:1: the datatype "Money" is not defined)"));
  const Fom both = alone.merged({second, {"again", first.text}});
  EXPECT_THAT(both.warnings, IsEmpty());
  EXPECT_EQ(both.modules.size(), 3);
  EXPECT_EQ(tables(both), tables(Fom().merged({standard_mim(), first, second})));

  const Handle taxi = alone.objects.find("Taxi");
  EXPECT_EQ(both.objects.find_field(taxi, "Fare"), alone.objects.find_field(taxi, "Fare"));
  EXPECT_NE(both.objects.find_field(taxi, "Speed"), 0);
  const Field& fare = attribute_of(both, "Taxi", "Fare");
  EXPECT_EQ(fare.carriage, (Carriage{Order::timestamp, Transport::best_effort}));
  ASSERT_THAT(fare.dimensions, ElementsAre(both.find_dimension("Zone")));
  EXPECT_EQ(both.dimensions[fare.dimensions[0] - 1].upper_bound, 12);
}

TEST(Merging, AConflictChangesNothing) {
  const Fom fom = fom_of({xml("a", objects(object("Car", attribute("Speed"))))});
  const Module clash = xml("b", objects(object("Bus") + object("Car", attribute("Seats"))));
  EXPECT_THAT(violation_of([&] { fom.merged({clash}); }), HasSubstr("InconsistentFDD: b:1"));
  EXPECT_EQ(fom.merged({xml("c", "")}).objects.find("Bus"), 0);
  EXPECT_THAT(violation_of([&] { fom.merged({{"d", "<a"}}); }), HasSubstr("ErrorReadingFDD: d:1"));
  EXPECT_THAT(violation_of([] { read_module("/"); }), HasSubstr("CouldNotOpenFDD: /"));
}

TEST(Merging, AnInteractionThatOnlyHoldsSubclassesGivesWay) {
  const auto module = [](const char* name, const std::string& body) {
    return xml(name,
               "<interactions><interactionClass name='HLAinteractionRoot'>"
               "<interactionClass name='Shot' " +
                   body + "</interactionClass></interactionClass></interactions>");
  };
  const Module outline = module("a", "order='Receive'><interactionClass name='Miss'/>");
  const Module whole = module("b", "order='TimeStamp'><parameter name='At'/>");
  for (const Fom& fom : {fom_of({outline, whole}), fom_of({whole, outline})}) {
    EXPECT_EQ(fom.interactions[fom.interactions.find("Shot")].carriage.order, Order::timestamp);
    EXPECT_NE(fom.interactions.find_field(fom.interactions.find("Miss"), "At"), 0);
  }
}

TEST(Merging, TheFirstModuleToSetASwitchHolds) {
  const Fom fom = fom_of({xml("a", R"(<switches><autoProvide isEnabled="true"/><serviceReporting/>
      <automaticResignAction resignAction="DeleteObjects"/></switches>)"),
                          xml("b", R"(<switches><serviceReporting isEnabled="true"/>
      <attributeScopeAdvisory isEnabled="1"/></switches>)")});
  EXPECT_EQ(fom.switches, bit(Switch::auto_provide) | bit(Switch::attribute_scope));
  EXPECT_EQ(fom.resignation, Resignation::delete_objects);
  EXPECT_THAT(fom.warnings,
              ElementsAre("b:1: serviceReporting differs from its definition at a:1, which holds"));
}

TEST(Merging, ACustomMimNeedNotHaveRoots) {
  const Fom fom = Fom().merged({xml("mim", ""), xml("a", objects(object("Car")))});
  EXPECT_EQ(fom.objects.find("Car"), 2);
  EXPECT_EQ(fom.interactions.find("HLAinteractionRoot"), 1);
  EXPECT_EQ(fom.objects.find_field(2, "HLAprivilegeToDeleteObject"), kPrivilege);
  EXPECT_EQ(fom.objects.field(kPrivilege).carriage.order, Order::timestamp);
}

TEST(Edition2025, AddsAttributesAndEnumeratorsAndHasDimensionsOnClasses) {
  const auto colours = [](const std::string& enumerator) {
    return "<dataTypes><enumeratedDataTypes><enumeratedData name='Colour' "
           "representation='HLAunsignedInteger16BE'><enumerator " +
           enumerator + "/></enumeratedData></enumeratedDataTypes></dataTypes>";
  };
  const Fom fom = fom_of(
      {xml("a", objects(object("Car", attribute("Speed"))) + colours("name='Red' values='1'")),
       xml("b",
           objects(object("Car", "<dimensions><dimension>Zone</dimension></dimensions>" +
                                     attribute("Seats"))) +
               colours("name='Blue' values='2'") +
               "<dimensions><dimension><name>Zone</name></dimension></dimensions><time>"
               "<logicalTime><dataType>HLAinteger64Time</dataType></logicalTime></time>",
           "2025")});
  EXPECT_THAT(fom.warnings, IsEmpty());
  for (const char* name : {"Speed", "Seats"})
    EXPECT_THAT(attribute_of(fom, "Car", name).dimensions, ElementsAre(fom.find_dimension("Zone")));
  EXPECT_EQ(fom.datatypes->find("Colour")->type->enumerators.size(), 2);
  EXPECT_TRUE(fom.integer_time);
}

TEST(Fed, HasSpacesAndTodaysRootsAndMom) {
  const Fom fom = fom_of({{"old.fed", R"(;; (
    (fed (Federation Old) (FEDversion v1.3) (federate "a b" "Public")
      (Spaces (Space Map (Dimension x) (Dimension y)))
      (Objects (Class objectRoot (Attribute privilegeToDeleteObject FED_BEST_EFFORT FED_RECEIVE)
        (Attribute HLAprivilegeToDeleteObject reliable receive)
        (Class RTIprivate) (Class Manager (Class Federate (Attribute FEDid reliable receive)))
        (Class Tank (Attribute Place best_effort TIMESTAMP Map))))
      (Interactions (Class InteractionRoot reliable receive
        (Class Fire reliable timestamp Map (Sec_Level "Public") (Parameter Target))))))"}});
  const Field& place = attribute_of(fom, "ObjectRoot.Tank", "Place");
  EXPECT_EQ(place.carriage, (Carriage{Order::timestamp, Transport::best_effort}));
  EXPECT_THAT(place.dimensions, ElementsAre(fom.find_dimension("x"), fom.find_dimension("y")));
  const Class& fire = fom.interactions[fom.interactions.find("HLAinteractionRoot.Fire")];
  EXPECT_EQ(fire.dimensions, place.dimensions);
  EXPECT_EQ(fire.fields.size(), 1);
  EXPECT_EQ(fom.objects.classes.size(), fom_of({}).objects.classes.size() + 1);
  EXPECT_THAT(fom.objects[1].fields, ElementsAre(kPrivilege));
  EXPECT_EQ(fom.switches, bit(Switch::class_relevance) | bit(Switch::interaction_relevance));
  EXPECT_THAT(fom.warnings, IsEmpty());
}

TEST_F(Published, OurMimSaysWhatTheStandardsDoes) {
  const Fom theirs = Fom().merged({file("HLAstandardMIM.xml")});
  const Fom ours = fom_of({});
  EXPECT_EQ(tables(ours), tables(theirs));
  EXPECT_EQ(ours.transports, theirs.transports);
  EXPECT_EQ(ours.datatypes->table().size(), theirs.datatypes->table().size());
  // A datatype that differed would be a warning.
  const Fom both = fom_of({file("HLAstandardMIM.xml")});
  EXPECT_THAT(both.warnings, IsEmpty());
  EXPECT_EQ(both.datatypes->table().size(), ours.datatypes->table().size());
  EXPECT_EQ(tables(both), tables(ours));
}

TEST_F(Published, ASodaHasTheCupsOfADrinkWithOneDimensionMore) {
  const Fom fom = fom_of({file("RestaurantFood.xml"), file("RestaurantDrinks.xml")});
  EXPECT_EQ(&attribute_of(fom, "Drink", "NumberCups"), &attribute_of(fom, "Soda", "NumberCups"));
  EXPECT_THAT(attribute_of(fom, "Soda", "NumberCups").dimensions,
              ElementsAre(fom.find_dimension("SodaFlavor"), fom.find_dimension("BarQuantity")));
}

TEST_F(Published, TheSmallTablesAreRead) {
  const Fom restaurant = fom_of({file("RestaurantProcesses.xml")});
  EXPECT_EQ(restaurant.update_rates, (decltype(Fom::update_rates){{"Hi", 60}, {"Low", 10.56}}));
  EXPECT_EQ(restaurant.transports.at("LowLatency"), Transport::best_effort);
  EXPECT_EQ(restaurant.switches, bit(Switch::auto_provide) | bit(Switch::class_relevance) |
                                     bit(Switch::interaction_relevance));
  EXPECT_FALSE(restaurant.integer_time);
  EXPECT_TRUE(fom_of({file("SISO_SpaceFOM_datatypes.xml")}).integer_time);

  const Fom old = fom_of({file("testfom.xml")});
  EXPECT_EQ(attribute_of(old, "BestEffortTest", "blah").carriage,
            (Carriage{Order::timestamp, Transport::best_effort}));
  EXPECT_EQ(attribute_of(old, "A.B", "aa").datatype, "HLAinteger32BE");
  EXPECT_THAT(old.warnings, IsEmpty());
}

}  // namespace
}  // namespace tactus::protocols::hla
