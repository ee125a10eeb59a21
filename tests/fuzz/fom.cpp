// Object models. The input is a module or two, and then the bytes of a value of each of their
// datatypes, with a form feed between each two of these.
#include "protocols/hla/fom/datatypes.hpp"
#include "protocols/hla/fom/datum.hpp"
#include "protocols/hla/violation.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {
namespace {

using namespace protocols::hla;

// The standard's MIM takes far longer to merge than any input, so this one stands in for it.
constexpr const char* kBasics = R"(<objectModel><dataTypes><basicDataRepresentations>
  <basicData name="HLAoctet" size="8"/><basicData name="HLAoctetPairBE" size="16"/>
  <basicData name="HLAinteger32BE" size="32"/><basicData name="HLAfloat64BE" size="64"/>
  <simpleData name="HLAASCIIchar" representation="HLAoctet"/>
  <simpleData name="HLAunicodeChar" representation="HLAoctetPairBE"/>
</basicDataRepresentations></dataTypes></objectModel>)";

void try_value(const Fom& fom, const std::string& datatype, std::string_view bytes) {
  const auto refusable = [](const auto& call) {
    try {
      call();
    } catch (const Violation& violation) {
      expect(violation.exception() == "EncoderException", "a value is refused by the encoder");
    }
  };
  refusable([&] { encode(fom, datatype, decode(fom, datatype, bytes)); });
  refusable(
      [&] { encode(fom, datatype, {.kind = Datum::Kind::text, .text = std::string(bytes)}); });
}

}  // namespace

void try_input(std::string_view input) {
  static const Fom basics = Fom().merged({{"basics", kBasics}});
  std::vector<Module> modules{{"first", std::string(take_until(input, '\f'))}};
  if (input.starts_with('<')) modules.push_back({"second", std::string(take_until(input, '\f'))});
  try {
    const Fom fom = basics.merged(modules);
    for (const Hierarchy* hierarchy : {&fom.objects, &fom.interactions}) {
      for (const Class& type : hierarchy->classes)
        expect(hierarchy->is_a(hierarchy->find(type.path), 1), "a class is found below the root");
    }
    for (const auto& [name, type] : fom.datatypes->table()) {
      if (basics.datatypes->find(name) == nullptr) try_value(fom, name, input);
    }
  } catch (const Violation& violation) {
    expect(violation.exception().ends_with("FDD"), "a module is refused as one");
  }
}

std::vector<std::string> seeds() {
  const auto model = [](const std::string& tables) {
    return "<objectModel>" + tables + "</objectModel>\f";
  };
  const auto types = [&](const std::string& rows) {
    return model("<dataTypes><t>" + rows + "</t></dataTypes>") +
           std::string("\0\0\0\1\0\0\0\4abcd", 12);
  };
  std::vector<std::string> all{
      "(FED (spaces (space s (dimension d))) (objects (class A (attribute x reliable receive s))))",
      model("<objects><objectClass name='A'><attribute name='x' "
            "order='Receive'/></objectClass></objects>") +
          model("<objects><objectClass name='A'><objectClass name='B'/></objectClass></objects>"),
      types("<fixedRecordData name='R'><field name='a' dataType='HLAoctet'/>"
            "<field name='b' dataType='HLAfloat64BE'/></fixedRecordData>")};
  for (const std::string encoding : {"fixedArray", "variableArray", "lengthlessArray",
                                     "nullTerminatedArray", "paddingTo64Array"}) {
    all.push_back(types("<arrayData name='A' dataType='HLAunicodeChar' cardinality='6' encoding='" +
                        encoding + "'/><arrayData name='B' dataType='A' cardinality='Dynamic'/>"));
  }
  for (const std::string encoding : {"variantRecord", "extendedVariantRecord"}) {
    all.push_back(
        types("<enumeratedData name='E' representation='HLAinteger32BE'><enumerator name='a' "
              "values='1'/></enumeratedData>"
              "<variantRecordData name='V' dataType='E' encoding='" +
              encoding +
              "'><alternative enumerator='[a..a]' name='x' "
              "dataType='HLAinteger32BE'/></variantRecordData>"));
  }
  return all;
}

}  // namespace tactus::fuzz
