// What the tests of the management object model share. `boss` watches and steers `a`.
#pragma once

#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAopaqueData.h>
#include <RTI/encoding/HLAvariableArray.h>

#include <string>
#include <vector>

#include "tests/hla/harness.hpp"

namespace tactus::hla_test {

using std::string;
using Reports = std::vector<Values>;

inline constexpr const char* kFederate = "HLAmanager.HLAfederate";
inline constexpr const char* kFederation = "HLAmanager.HLAfederation";

// The MIM's datatypes. Those in a list or a record here all end on a boundary of 4.
inline string number(int value) { return text(HLAinteger32BE(value).encode()); }
inline string unicode(const string& value) { return text(HLAunicodeString(wide(value)).encode()); }
inline string opaque(const string& value) {
  return text(HLAopaqueData(value.data(), value.size()).encode());
}
inline string time_of(double time) { return opaque(text(HLAfloat64BE(time).encode())); }
template <class Handle>
string id(const Handle& handle) {
  return text(handle.encode());
}
inline string list(const Names& elements) {
  string all = number(static_cast<int>(elements.size()));
  for (const string& each : elements) all += each;
  return all;
}
template <class Element>
auto decoded(const string& value) {
  Element element;
  element.decode(bytes(value));
  return element.get();
}
inline string words(const string& value) { return narrow(decoded<HLAunicodeString>(value)); }
inline Names texts(const string& value) {
  HLAvariableArray array{HLAunicodeString()};
  array.decode(bytes(value));
  Names all;
  for (std::size_t at = 0; at < array.size(); ++at)
    all.push_back(narrow(dynamic_cast<const HLAunicodeString&>(array.get(at)).get()));
  return all;
}

inline string report_class(const string& name) { return kFederate + (".HLAreport." + name); }

class Mom : public Hla {
 protected:
  void SetUp() override {
    boss_ = &join("boss");
    a_ = &join("a");
    boss().subscribe(report_class("HLAreportMOMexception"));
  }
  Federate& boss() const { return *boss_; }
  Federate& a() const { return *a_; }

  void send(const string& of_class, const Values& values = {}) const {
    boss().publish(of_class);
    boss().send(of_class, values);
  }
  // About `a`, which has heard of it when this returns.
  void order(const string& name, Values values = {}) const {
    values.emplace("HLAfederate", id(a().handle));
    send(kFederate + ("." + name), values);
    boss().confirm();
    a().confirm();
  }
  void service(const string& name, const Values& values = {}) const {
    order("HLAservice." + name, values);
  }

  // What `boss` has got of a class of reports or of an object, since the last time.
  Reports got(const string& subject) const {
    boss().heard();
    Reports found;
    std::erase_if(boss().messages, [&](const Message& each) {
      if (each.subject == subject) found.push_back(each.values);
      return each.subject == subject;
    });
    return found;
  }
  // Less the parameter HLAfederate, which must name `a`.
  Reports reports(const string& name) const {
    Reports found = got(report_class(name));
    for (Values& each : found) {
      EXPECT_EQ(each["HLAfederate"], id(a().handle));
      each.erase("HLAfederate");
    }
    return found;
  }
  Reports ask(const string& topic, const Values& values = {}) const {
    boss().subscribe(report_class("HLAreport" + topic));
    order("HLArequest.HLArequest" + topic, values);
    return reports("HLAreport" + topic);
  }
  Reports ask_federation(const string& topic, const Values& values = {}) const {
    boss().subscribe(kFederation + (".HLAreport.HLAreport" + topic));
    send(kFederation + (".HLArequest.HLArequest" + topic), values);
    return got(kFederation + (".HLAreport.HLAreport" + topic));
  }
  Values request(const string& object, const Names& names) const {
    const char* type = object == "HLAfederation" ? kFederation : kFederate;
    boss().subscribe(type, names);
    got(object);
    boss()->requestAttributeValueUpdate(boss().object(object), boss().attributes(type, names),
                                        bytes());
    return got(object).at(0);
  }
  // Each as "parameters: text" or "state: text".
  Lines errors() const {
    Lines lines;
    for (Values& each : got(report_class("HLAreportMOMexception"))) {
      lines.push_back((each["HLAparameterError"] == number(1) ? "parameters: " : "state: ") +
                      words(each["HLAexception"]));
    }
    return lines;
  }
  void TearDown() override { EXPECT_THAT(errors(), ::testing::IsEmpty()); }

  string car() const { return id(a().object_class("Vehicle.Car")); }
  string field(const string& name) const { return id(a().attribute("Vehicle.Car", name)); }
  string kind(const string& name) const { return id(a().interaction(name)); }

  void save(const std::wstring& label) const {
    boss()->requestFederationSave(label);
    for (Federate* each : {boss_, a_}) {
      each->until("save ");
      (*each)->federateSaveBegun();
      (*each)->federateSaveComplete();
    }
    for (Federate* each : {boss_, a_}) each->until("saved");
  }

 private:
  Federate* boss_ = nullptr;
  Federate* a_ = nullptr;
};

}  // namespace tactus::hla_test
