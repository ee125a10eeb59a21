// Values against bytes that are worked out from the standard's padding rules.
#include "protocols/hla/fom/datum.hpp"

#include <sstream>

#include "protocols/hla/fom/datatypes.hpp"
#include "tests/unit/fom/modules.hpp"

namespace tactus::protocols::hla {
namespace {

using testing::HasSubstr;
using Kind = Datum::Kind;

const Fom& types() {
  static const Fom fom = fom_of({xml("types", R"(<dataTypes><all>
    <basicData name="U64" size="64" endian="Little" encoding="64-bit unsigned integer"/>
    <basicData name="Odd" size="24" endian="Big" encoding="24-bit integer"/>
    <simpleData name="Circle" representation="Circle"/>
    <enumeratedData name="Rank" representation="HLAoctet">
      <enumerator name="A" values="1"/><enumerator name="B" values="9"/>
      <enumerator name="C" values="2"/><enumerator name="D" values="3"/>
      <enumerator name="E" values="4"/></enumeratedData>
    <enumeratedData name="Grade" representation="HLAASCIIchar">
      <enumerator name="High" values="H"/></enumeratedData>
    <enumeratedData name="Flag" representation="HLAoctet">
      <enumerator name="False" values="0"/><enumerator name="True" values="1"/></enumeratedData>
    <fixedRecordData name="Mixed"><field name="a" dataType="HLAoctet"/>
      <field name="b" dataType="HLAboolean"/><field name="c" dataType="HLAfloat64BE"/>
    </fixedRecordData>
    <fixedRecordData name="Pair"><field name="a" dataType="HLAinteger32BE"/>
      <field name="b" dataType="HLAoctet"/></fixedRecordData>
    <fixedRecordData name="Tail"><field name="a" dataType="Doubles"/>
      <field name="b" dataType="HLAinteger32BE"/></fixedRecordData>
    <fixedRecordData name="Padded"><field name="a" dataType="CString"/>
      <field name="gap" dataType="Pad32"/><field name="b" dataType="HLAoctet"/>
      <field name="end" dataType="Pad64"/></fixedRecordData>
    <fixedRecordData name="Vague"><field name="a" dataType="Prose"/></fixedRecordData>
    <fixedRecordData name="Self"><field name="a" dataType="Self"/></fixedRecordData>
    <arrayData name="Pairs" dataType="Pair" cardinality="2" encoding="HLAfixedArray"/>
    <arrayData name="Name" dataType="HLAASCIIchar" cardinality="4" encoding="HLAfixedArray"/>
    <arrayData name="Vast" dataType="HLAunicodeChar" cardinality="9223372036854775809"/>
    <arrayData name="Doubles" dataType="HLAfloat64BE" cardinality="[0..9]" encoding="HLAvariableArray"/>
    <arrayData name="Tree" dataType="Tree" cardinality="Dynamic"/>
    <arrayData name="Tokens" dataType="HLAtoken" cardinality="Dynamic"/>
    <arrayData name="Endless" dataType="HLAtoken" encoding="RPRlengthlessArray"/>
    <arrayData name="Rest" dataType="Pair" encoding="RPRlengthlessArray"/>
    <arrayData name="Tight" dataType="Pair" encoding="UnpaddedLengthlessVarArray"/>
    <arrayData name="CString" dataType="HLAASCIIchar" encoding="RPRnullTerminatedArray"/>
    <arrayData name="Pad32" dataType="HLAbyte" encoding="RPRpaddingTo32Array"/>
    <arrayData name="Pad64" dataType="HLAbyte" encoding="PaddingTo64Array"/>
    <arrayData name="Prose" dataType="HLAbyte" encoding="A count, and then pairs."/>
    <variantRecordData name="Choice" discriminant="rank" dataType="Rank">
      <alternative enumerator="HLAother" name="real" dataType="HLAfloat64BE"/>
      <alternative enumerator="[A .. C]" name="whole" dataType="HLAinteger16BE"/>
      <alternative enumerator="D" name="none" dataType="NA"/></variantRecordData>
    <variantRecordData name="Rpr" discriminant="rank" dataType="Rank" encoding="RPRextendedVariantRecord">
      <alternative enumerator="A" name="pairs" dataType="Rest"/></variantRecordData>
    <variantRecordData name="Hla4" discriminant="rank" dataType="Rank" encoding="HLAextendableVariantRecord">
      <alternative enumerator="A" name="whole" dataType="HLAinteger16BE"/></variantRecordData>
    </all></dataTypes>)")});
  return fom;
}

std::string bytes(std::string hex) {
  std::erase(hex, ' ');
  std::string out;
  for (std::size_t at = 0; at < hex.size(); at += 2)
    out += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
  return out;
}

std::string shown(const Datum& datum) {
  std::ostringstream out;
  if (datum.kind == Kind::boolean) out << (datum.integer != 0 ? "true" : "false");
  if (datum.kind == Kind::integer)
    out << datum.text << (datum.integer < 0 ? "-" : "")
        << static_cast<std::uint64_t>(datum.integer < 0 ? -datum.integer : datum.integer);
  if (datum.kind == Kind::number) out << datum.number << "f";
  if (datum.kind == Kind::text) out << "'" << datum.text << "'";
  if (datum.kind == Kind::bytes) out << "<" << datum.text << ">";
  if (datum.kind < Kind::list) return out.str();
  for (std::size_t at = 0; at < datum.items.size(); ++at) {
    out << (at > 0 ? " " : "") << (datum.kind == Kind::record ? datum.names[at] + "=" : "")
        << shown(datum.items[at]);
  }
  return datum.kind == Kind::list ? "[" + out.str() + "]" : "{" + out.str() + "}";
}

struct Case {
  const char* type;
  const char* hex;
  const char* value;
};

void expect_both_ways(const Fom& fom, const std::vector<Case>& cases) {
  for (const auto& [type, hex, value] : cases) {
    const Datum datum = decode(fom, type, bytes(hex));
    EXPECT_EQ(shown(datum), value) << type;
    EXPECT_EQ(encode(fom, type, datum), bytes(hex)) << type;
  }
}

Datum whole(__int128 value) { return {.kind = Kind::integer, .integer = value}; }
Datum real(double value) { return {.kind = Kind::number, .number = value}; }
Datum text(std::string value) { return {.kind = Kind::text, .text = std::move(value)}; }
Datum list(std::vector<Datum> items) { return {.kind = Kind::list, .items = std::move(items)}; }

TEST(Datum, NumbersAndStrings) {
  expect_both_ways(types(), {{"HLAinteger16LE", "FE FF", "-2"},
                             {"HLAinteger64BE", "80000000 00000000", "-9223372036854775808"},
                             {"U64", "FEFFFFFF FFFFFFFF", "18446744073709551614"},
                             {"RPRunsignedInteger16BE", "FFFE", "65534"},
                             {"HLAfloat32LE", "0000C03F", "1.5f"},
                             {"HLAboolean", "00000001", "true"},
                             {"Flag", "00", "false"},
                             {"Rank", "09", "B9"},
                             {"Rank", "FF", "255"},
                             {"Grade", "48", "High72"},
                             {"HLAunicodeChar", "00E9", "'é'"},
                             {"HLAASCIIstring", "00000002 6869", "'hi'"},
                             {"HLAunicodeString", "00000004 0041 20AC D83D DE00", "'A€😀'"},
                             {"HLAopaqueData", "00000002 6869", "<hi>"},
                             {"Name", "68690000", "'hi'"}});
}

TEST(Datum, PartsArePaddedToTheirBoundaries) {
  expect_both_ways(types(),
                   {{"Mixed", "07 000000 00000001 3FF8000000000000", "{a=7 b=true c=1.5f}"},
                    {"Pairs", "00000001 02 000000 00000003 04", "[{a=1 b=2} {a=3 b=4}]"},
                    {"Doubles", "00000001 00000000 4000000000000000", "[2f]"},
                    {"Doubles", "00000000", "[]"},
                    {"HLAargumentList", "00000002 00000001 0061 0000 00000000", "['a' '']"},
                    {"Tree", "00000002 00000000 00000001 00000000", "[[] [[]]]"},
                    {"Choice", "01 00000000000000 0005", "{rank=A1 whole=5}"},
                    {"Choice", "09 00000000000000 0005", "{rank=B9 whole=5}"},
                    {"Choice", "03", "{rank=D3}"},
                    {"Choice", "04 00000000000000 4000000000000000", "{rank=E4 real=2f}"},
                    {"Hla4", "01 000000 00000002 0005", "{rank=A1 whole=5}"}});
}

TEST(Datum, RprsEncodings) {
  expect_both_ways(types(),
                   {{"Rest", "00000001 02 000000 00000003 04", "[{a=1 b=2} {a=3 b=4}]"},
                    {"Rest", "", "[]"},
                    {"Tight", "00000001 02 00000003 04", "[{a=1 b=2} {a=3 b=4}]"},
                    {"CString", "686900", "'hi'"},
                    {"Padded", "6800 0000 07 000000", "{a='h' b=7}"},
                    {"Rpr", "01 000000 00000005 00000001 02", "{rank=A1 pairs=[{a=1 b=2}]}"},
                    {"Rpr", "02 000000 00000000", "{rank=C2}"}});
  EXPECT_EQ(shown(decode(types(), "Rpr", bytes("07 000000 00000003 AABBCC"))), "{rank=7}");
}

TEST(Datum, WhatIsUnknownStaysBytes) {
  for (const char* type : {"", "Nowhere", "Odd", "Circle", "Prose", "Vague"}) {
    expect_both_ways(types(), {{type, "616263", "<abc>"}});
    EXPECT_THAT(violation_of([&] { encode(types(), type, whole(1)); }), HasSubstr("takes bytes"));
  }
}

TEST(Datum, OtherWritersPaddingIsRead) {
  EXPECT_EQ(shown(decode(types(), "Doubles", bytes("00000000 00000000"))), "[]");
  EXPECT_EQ(shown(decode(types(), "Tail", bytes("00000000 00000007"))), "{a=[] b=7}");
  EXPECT_EQ(shown(decode(types(), "Tail", bytes("00000000 00000000 00000007"))), "{a=[] b=7}");
  EXPECT_EQ(shown(decode(types(), "Rest", bytes("00000001 02 000000"))), "[{a=1 b=2}]");
}

TEST(Datum, BadBytesAreRefusedInBoundedTime) {
  const std::vector<Case> cases{{"HLAfloat32BE", "3FF80000 00000000", "takes 4 bytes"},
                                {"HLAinteger32BE", "0001", "2 bytes end too soon"},
                                {"HLAunicodeString", "FFFFFFFF 0041", "end too soon"},
                                {"Doubles", "7FFFFFFF 00000000", "end too soon"},
                                {"Rpr", "01 000000 FFFFFFFF 00", "end too soon"},
                                {"Tokens", "FFFFFFFF", "take no bytes"},
                                {"Endless", "00", "take no bytes"},
                                {"Self", "00", "nests more than"}};
  for (const Case& each : cases) {
    const std::string found = violation_of([&] { decode(types(), each.type, bytes(each.hex)); });
    EXPECT_THAT(found, HasSubstr(std::string("EncoderException: cannot decode \"") + each.type));
    EXPECT_THAT(found, HasSubstr(each.value));
  }
}

TEST(Datum, RangesThatOverlapTakeNoRoom) {
  std::string alternatives;
  for (int copy = 0; copy < 1000; ++copy) alternatives += "<alternative enumerator='[A..E]'/>";
  const Fom fom = types().merged(
      {xml("more", "<dataTypes><all><variantRecordData name='Many' dataType='Rank'>" +
                       alternatives + "</variantRecordData></all></dataTypes>")});
  EXPECT_EQ(fom.datatypes->find("Many")->choices.size(), 5);
}

TEST(Datum, EncodingTakesWhatIsNearEnough) {
  EXPECT_EQ(encode(types(), "Rank", text("B")), bytes("09"));
  EXPECT_EQ(encode(types(), "HLAfloat32BE", whole(2)), bytes("40000000"));
  EXPECT_EQ(encode(types(), "HLAinteger16BE", real(-3)), bytes("FFFD"));
  EXPECT_EQ(encode(types(), "Pair", {.text = "ready"}), "ready");
  EXPECT_EQ(encode(types(), "Pair", list({whole(1), whole(2)})), bytes("00000001 02"));
  EXPECT_EQ(encode(types(), "Pair",
                   {.kind = Kind::record, .items = {whole(2), whole(1)}, .names = {"b", "a"}}),
            bytes("00000001 02"));
}

TEST(Datum, EncodingRefusesWhatWouldBeLost) {
  const auto refusal = [](const char* type, const Datum& datum) {
    return violation_of([&] { encode(types(), type, datum); });
  };
  EXPECT_EQ(refusal("HLAoctet", whole(256)),
            R"(EncoderException: cannot encode "HLAoctet": HLAoctet cannot hold 256)");
  EXPECT_THAT(refusal("U64", whole(-1)), HasSubstr("cannot hold -1"));
  EXPECT_THAT(refusal("HLAboolean", whole(2)), HasSubstr("cannot hold 2"));
  EXPECT_THAT(refusal("HLAinteger32BE", real(1.5)), HasSubstr("cannot hold 1.5"));
  EXPECT_THAT(refusal("HLAfloat32BE", real(1e39)), HasSubstr("cannot hold 1e+39"));
  EXPECT_THAT(refusal("Rank", text("Z")), HasSubstr(R"(has no enumerator "Z")"));
  EXPECT_THAT(refusal("Name", text("hello")), HasSubstr("takes 4 elements, not 5"));
  EXPECT_THAT(refusal("Vast", text("ab")), HasSubstr("to more than 256 MiB"));
  EXPECT_THAT(refusal("CString", text({'a', 0, 'b'})), HasSubstr("cannot hold a null"));
  EXPECT_THAT(refusal("Pair", list({whole(1)})), HasSubstr(R"(needs the field "b")"));
  EXPECT_THAT(refusal("Pair", list({whole(1), whole(1), whole(1)})), HasSubstr("takes 2 fields"));
  EXPECT_THAT(refusal("Pair", {.kind = Kind::record, .items = {whole(1)}, .names = {"z"}}),
              HasSubstr(R"(has no field "z")"));
  EXPECT_THAT(refusal("Choice", list({text("D"), whole(1)})), HasSubstr("is given more"));
  EXPECT_THAT(refusal("Doubles", real(1)), HasSubstr("takes a list"));
}

TEST_F(Published, RprsValuesDecode) {
  const Fom fom = fom_of({file("RPR-FOM2D18.xml")});
  for (const auto& [name, type] : fom.datatypes->table())
    EXPECT_FALSE(fom.datatypes->find(name)->opaque) << name;
  expect_both_ways(
      fom, {{"OMT13string", "686900", "'hi'"},
            {"OMT13boolean", "01", "true"},
            {"unsignedInt16ArrayLengthless", "0001 FFFF", "[1 65535]"},
            {"GridValueType0Struct", "00000001 61 000000", "{NumberOfBytes-A-Values=<a>}"}});
  const Datum point = decode(fom, "EnvironmentRecVariant",
                             bytes("000A0000 00000018 3FF0000000000000 4000000000000000 "
                                   "4008000000000000"));
  EXPECT_THAT(shown(point), HasSubstr("{X=1f Y=2f Z=3f}"));
}

}  // namespace
}  // namespace tactus::protocols::hla
