// The encoding helpers, against bytes worked out by hand from the standard's rules.
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAfixedArray.h>
#include <RTI/encoding/HLAfixedRecord.h>
#include <RTI/encoding/HLAopaqueData.h>
#include <RTI/encoding/HLAvariableArray.h>
#include <RTI/encoding/HLAvariantRecord.h>
#include <gtest/gtest.h>

#include "tests/unit/rti1516e/hex.hpp"

namespace rti1516e {
namespace {

// `element` gives `pattern` in every way. `blank` reads it at an odd index, and no less of it.
void expect_pattern(const DataElement& element, DataElement&& blank, const std::string& pattern) {
  SCOPED_TRACE(pattern);
  const VariableLengthData bytes = from_hex(pattern);
  EXPECT_EQ(hex(element.encode()), hex(bytes));
  EXPECT_EQ(hex(element.clone()->encode()), hex(bytes));
  EXPECT_EQ(element.getEncodedLength(), bytes.size());

  std::vector<Octet> buffer{'x'};
  element.encodeInto(buffer);
  EXPECT_EQ(hex({buffer.data(), buffer.size()}), "78" + hex(bytes));
  for (size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(blank.decode({bytes.data(), size}), EncoderException) << size;
  }
  EXPECT_EQ(blank.decodeFrom(buffer, 1), buffer.size());
  EXPECT_EQ(hex(blank.encode()), hex(bytes));
  EXPECT_EQ(blank.hash(), element.hash());
  EXPECT_TRUE(blank.isSameTypeAs(element));
}

template <class Helper, class Value>
void expect_basic(const Value& value, unsigned boundary, const std::string& pattern) {
  expect_pattern(Helper(value), Helper(), pattern);
  Helper helper;
  helper.decode(from_hex(pattern));
  EXPECT_TRUE(helper.get() == value && helper.getOctetBoundary() == boundary) << pattern;
}

template <class... Fields>
HLAfixedRecord record(const Fields&... fields) {
  HLAfixedRecord record;
  (record.appendElement(fields), ...);
  return record;
}

HLAoctet octet(Octet value) { return HLAoctet(value); }

HLAvariantRecord variant() {
  HLAvariantRecord variant{HLAoctet()};
  variant.addVariant(octet(1), HLAinteger16BE());
  variant.addVariant(octet(2), HLAfloat64BE());
  return variant;
}

TEST(Encodings, Numbers) {
  expect_basic<HLAinteger16BE>(Integer16{-2}, 2, "FFFE");
  expect_basic<HLAinteger16LE>(Integer16{-2}, 2, "FEFF");
  expect_basic<HLAinteger32BE>(0x01020384, 4, "01020384");
  expect_basic<HLAinteger32LE>(0x01020384, 4, "84030201");
  expect_basic<HLAinteger64BE>(0x0102030405060788LL, 8, "0102030405060788");
  expect_basic<HLAinteger64LE>(0x0102030405060788LL, 8, "8807060504030201");
  expect_basic<HLAfloat32BE>(-1.5F, 4, "BFC00000");
  expect_basic<HLAfloat32LE>(-1.5F, 4, "0000C0BF");
  expect_basic<HLAfloat64BE>(1.5, 8, "3FF8000000000000");
  expect_basic<HLAfloat64LE>(1.5, 8, "000000000000F83F");
  expect_basic<HLAboolean>(true, 4, "00000001");
  expect_basic<HLAoctet>('\xFE', 1, "FE");
  expect_basic<HLAbyte>('\x07', 1, "07");
  expect_basic<HLAoctetPairBE>(OctetPair(1, 2), 2, "0102");
  expect_basic<HLAoctetPairLE>(OctetPair(1, 2), 2, "0201");
}

TEST(Encodings, Text) {
  expect_basic<HLAASCIIchar>('A', 1, "41");
  expect_basic<HLAunicodeChar>(L'\u20AC', 2, "20AC");
  expect_basic<HLAASCIIstring>(std::string("abc"), 4, "00000003 616263");
  expect_basic<HLAASCIIstring>(std::string(), 4, "00000000");
  expect_basic<HLAASCIIstring>(std::string(40, 'D'), 4, "00000028" + std::string(80, '4'));
  expect_basic<HLAunicodeString>(std::wstring(L"a\uFF21"), 4, "00000002 0061 FF21");
  expect_basic<HLAunicodeString>(std::wstring(L"\U0001F600!"), 4, "00000003 D83D DE00 0021");
  EXPECT_THROW(HLAunicodeChar(L'\U0001F600').encode(), EncoderException);
}

TEST(Encodings, AFixedRecordPadsBeforeEachFieldAndNotAfterTheLast) {
  expect_pattern(record(octet(7), HLAboolean(true), HLAfloat64BE(1.5)),
                 record(HLAoctet(), HLAboolean(), HLAfloat64BE()),
                 "07 000000 00000001 3FF8000000000000");
  expect_pattern(record(octet(1), record(octet(2), HLAinteger32BE(3), octet(4)), octet(5)),
                 record(HLAoctet(), record(HLAoctet(), HLAinteger32BE(), HLAoctet()), HLAoctet()),
                 "01 000000 02 000000 00000003 04 05");
}

TEST(Encodings, AFixedArrayPadsBetweenItsElements) {
  const HLAfixedRecord prototype = record(HLAinteger32BE(), HLAoctet());
  HLAfixedArray array(prototype, 2);
  array.set(0, record(HLAinteger32BE(1), octet(2)));
  array.set(1, record(HLAinteger32BE(3), octet(4)));
  expect_pattern(array, HLAfixedArray(prototype, 2), "00000001 02 000000 00000003 04");
  EXPECT_FALSE(array.isSameTypeAs(HLAfixedArray(prototype, 3)));
}

TEST(Encodings, AVariableArrayPadsItsCountToItsElements) {
  HLAvariableArray doubles{HLAfloat64BE()};
  expect_pattern(doubles, HLAvariableArray(HLAfloat64BE()), "00000000");
  doubles.addElement(HLAfloat64BE(2.0));
  expect_pattern(doubles, HLAvariableArray(HLAfloat64BE()), "00000001 00000000 4000000000000000");
  EXPECT_EQ(doubles.getOctetBoundary(), 8U);
  doubles.decode(from_hex("00000000 00000000"));  // As some RTIs write an empty one.
  EXPECT_EQ(doubles.size(), 0U);

  HLAvariableArray names{HLAASCIIstring()};
  names.addElement(HLAASCIIstring("a"));
  names.addElement(HLAASCIIstring("bc"));
  expect_pattern(names, HLAvariableArray(HLAASCIIstring()),
                 "00000002 00000001 61 000000 00000002 6263");
  EXPECT_EQ(HLAvariableArray(HLAoctet()).getOctetBoundary(), 4U);
}

TEST(Encodings, AVariantPadsToTheLargestBoundaryOfAllAlternatives) {
  HLAvariantRecord value = variant();
  value.setVariant(octet(1), HLAinteger16BE(5));
  expect_pattern(value, variant(), "01 00000000000000 0005");
  expect_pattern(record(octet(9), value), record(HLAoctet(), variant()),
                 "09 00000000000000 01 00000000000000 0005");

  value.decode(from_hex("02 00000000000000 3FF8000000000000"));
  EXPECT_EQ(dynamic_cast<const HLAoctet&>(value.getDiscriminant()).get(), 2);
  EXPECT_EQ(dynamic_cast<const HLAfloat64BE&>(value.getVariant()).get(), 1.5);

  value.setDiscriminant(octet(3));
  expect_pattern(value, variant(), "03");
  EXPECT_THROW(value.getVariant(), EncoderException);
}

TEST(Encodings, OpaqueDataMayLiveInTheCallersBuffer) {
  expect_pattern(HLAopaqueData("ab", 2), HLAopaqueData(), "00000002 6162");
  std::string memory = "xyz";
  Octet* start = memory.data();
  HLAopaqueData opaque(&start, 3, 1);
  EXPECT_EQ(hex(opaque.encode()), "0000000178");
  opaque.decode(from_hex("00000002 6162"));
  EXPECT_EQ(memory, "abz");
  EXPECT_EQ(opaque.dataLength(), 2U);
  EXPECT_EQ(opaque.bufferLength(), 3U);
  EXPECT_NE(HLAopaqueData(opaque).get(), opaque.get());
  EXPECT_THROW(opaque.decode(from_hex("00000004 61626364")), EncoderException);
  EXPECT_THROW(HLAopaqueData(&start, 0, 0), EncoderException);
}

TEST(Encodings, HelpersReadAndWriteTheVariablesThatTheyPointTo) {
  Integer32 number = 1;
  HLAinteger32BE helper(&number);
  HLAvariableArray array{HLAinteger32BE()};
  array.addElementPointer(&helper);
  const HLAvariableArray copy(array);

  number = 2;
  EXPECT_EQ(hex(array.encode()), "0000000100000002");
  array.decode(from_hex("00000002 00000003 00000004"));
  EXPECT_EQ(number, 3);
  array.set(0, array[1]);
  EXPECT_EQ(number, 4);
  helper = HLAinteger32BE(5);
  EXPECT_EQ(number, 5);
  EXPECT_EQ(hex(copy.encode()), "0000000100000001");

  Integer32 other = 0;
  helper.setDataPointer(&other);
  HLAvariantRecord choice{HLAoctet()};
  choice.addVariantPointer(octet(1), &helper);
  choice.decode(from_hex("01 000000 00000006"));
  EXPECT_EQ(other, 6);
  EXPECT_EQ(number, 5);
}

TEST(Encodings, AReferenceToAnElementOutlastsSetting) {
  HLAfixedArray array(HLAoctet(), 1);
  const DataElement& first = array[0];
  array.set(0, octet(7));
  ASSERT_EQ(&array[0], &first);
  EXPECT_EQ(hex(first.encode()), "07");
}

TEST(Encodings, AProgramsSubclassHasTheTypeOfItsHelper) {
  struct Count : HLAinteger32BE {};
  struct Point : HLAfixedRecord {
    Point() { appendElementPointer(&count); }
    Count count;
  } point;
  point.count.set(7);
  HLAvariableArray array(point);
  array.addElement(point);
  array.addElementPointer(&point);
  EXPECT_EQ(hex(array.encode()), "000000020000000700000007");
}

TEST(Encodings, WrongTypesIndexesAndPointersAreRefused) {
  HLAvariableArray array{HLAinteger32BE()};
  EXPECT_THROW(array.addElement(HLAinteger32LE()), EncoderException);
  EXPECT_THROW(array.addElementPointer(nullptr), EncoderException);
  EXPECT_THROW(array.get(0), EncoderException);
  EXPECT_THROW(record(HLAoctet()).set(0, HLAbyte()), EncoderException);
  EXPECT_FALSE(record(HLAoctet()).isSameTypeAs(record(HLAoctet(), HLAoctet())));
  EXPECT_THROW(HLAboolean().setDataPointer(nullptr), EncoderException);
  EXPECT_THROW(variant().addVariant(octet(1), HLAoctet()), EncoderException);
  EXPECT_THROW(variant().setVariant(octet(1), HLAoctet()), EncoderException);
  EXPECT_THROW(variant().setDiscriminant(HLAbyte()), EncoderException);
  EXPECT_TRUE(variant().isSameTypeAs(octet(2), HLAfloat64BE()));
  EXPECT_NE(octet(1).hash(), octet(2).hash());
}

TEST(Encodings, AWrongCountIsRefusedWithItsCause) {
  EXPECT_THROW(HLAvariableArray(HLAoctet()).decode(from_hex("7FFFFFFF 00")), EncoderException);
  EXPECT_THROW(HLAunicodeString().decode(from_hex("FFFFFFFF")), EncoderException);
  try {
    HLAASCIIstring().decode(from_hex("00000005 61"));
    FAIL();
  } catch (const EncoderException& error) {
    EXPECT_EQ(error.what(), L"HLAASCIIstring: it needs 5 bytes at index 4, but the data ends at 5");
  }
}

}  // namespace
}  // namespace rti1516e
