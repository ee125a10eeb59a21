// Logical times, their factories, and VariableLengthData.
#include <RTI/time/HLAfloat64TimeFactory.h>
#include <RTI/time/HLAinteger64TimeFactory.h>
#include <gtest/gtest.h>

#include <cfloat>
#include <climits>
#include <sstream>

#include "tests/unit/rti1516e/hex.hpp"

namespace rti1516e {
namespace {

std::unique_ptr<LogicalTimeFactory> factory(const std::wstring& name) {
  return LogicalTimeFactoryFactory::makeLogicalTimeFactory(name);
}

TEST(Times, FactoriesAreFoundByName) {
  EXPECT_EQ(factory(L"")->getName(), L"HLAfloat64Time");
  EXPECT_EQ(factory(HLAinteger64TimeName)->makeZero()->implementationName(), L"HLAinteger64Time");
  EXPECT_EQ(factory(L"Sundial"), nullptr);
}

TEST(Times, AreEightBytesBigEndian) {
  EXPECT_EQ(hex(HLAfloat64Time(1.5).encode()), "3FF8000000000000");
  EXPECT_EQ(hex(HLAfloat64TimeFactory().makeFinal()->encode()), "7FEFFFFFFFFFFFFF");
  EXPECT_EQ(hex(HLAfloat64TimeFactory().makeEpsilon()->encode()), "0000000000000001");
  EXPECT_EQ(hex(HLAinteger64TimeFactory().makeFinal()->encode()), "7FFFFFFFFFFFFFFF");
  EXPECT_EQ(hex(HLAinteger64TimeFactory().makeEpsilon()->encode()), "0000000000000001");

  std::string buffer(9, 'x');
  EXPECT_EQ(HLAinteger64Interval(258).encode(buffer.data(), 9), 8U);
  EXPECT_EQ(hex({buffer.data(), 9}), "000000000000010278");
  EXPECT_EQ(HLAinteger64TimeFactory().decodeLogicalTime(buffer.data(), 9)->toString(), L"258");
  EXPECT_THROW(HLAinteger64Time().encode(buffer.data(), 7), CouldNotEncode);
  EXPECT_THROW(HLAinteger64Time().decode(buffer.data(), 7), CouldNotDecode);
  EXPECT_THROW(HLAfloat64Time().decode(from_hex("7FF8000000000000")), CouldNotDecode);
}

TEST(Times, StayBetweenInitialAndFinal) {
  for (const std::wstring& name : {HLAfloat64TimeName, HLAinteger64TimeName}) {
    const auto times = factory(name);
    const auto first = times->makeInitial();
    const auto last = times->makeFinal();
    const auto step = times->makeEpsilon();
    EXPECT_THROW(*first -= *step, IllegalTimeArithmetic);
    EXPECT_THROW(*last += *step, IllegalTimeArithmetic);
    EXPECT_THROW(step->setToDifference(*first, *last), IllegalTimeArithmetic);
    EXPECT_THROW(*times->makeZero() -= *step, IllegalTimeArithmetic);
    EXPECT_TRUE(first->isInitial() && last->isFinal() && step->isEpsilon());
    EXPECT_TRUE(*first < *last && *first <= *last && *last > *first && *last >= *last);
  }
}

TEST(Times, AnyIntervalAboveZeroMovesATime) {
  HLAfloat64Time time(1);
  time += *HLAfloat64TimeFactory().makeEpsilon();
  EXPECT_EQ(time.getTime(), 1 + DBL_EPSILON);
  time -= HLAfloat64Interval(1e-300);
  time += HLAfloat64Interval(0);
  EXPECT_EQ(time.getTime(), 1);

  HLAinteger64Interval gap;
  gap.setToDifference(HLAinteger64Time(LLONG_MAX), HLAinteger64Time(1));
  EXPECT_EQ(gap.getInterval(), LLONG_MAX - 1);
}

TEST(Times, OfTwoRepresentationsDoNotMix) {
  HLAfloat64Time time;
  const HLAinteger64Time integer;
  const LogicalTime& other = integer;
  EXPECT_THROW(time = other, InvalidLogicalTime);
  EXPECT_THROW(static_cast<void>(time < other), InvalidLogicalTime);
  EXPECT_THROW(HLAfloat64Time{other}, InvalidLogicalTime);
  EXPECT_THROW(time += HLAinteger64Interval(1), InvalidLogicalTimeInterval);
}

TEST(Times, PrintAsPlainNumbers) {
  std::wostringstream out;
  out << HLAfloat64Time(0.1) << L' ' << HLAfloat64Interval(1e6) << L' ' << HLAinteger64Time(7);
  EXPECT_EQ(out.str(), L"0.1 1000000 7");
}

std::string text(const VariableLengthData& data) {
  return {static_cast<const char*>(data.data()), data.size()};
}

TEST(VariableLengthData, ACopyOrAMoveNeverBorrows) {
  for (const size_t size : {3, 100}) {
    std::string memory(size, 'a');
    VariableLengthData borrowed;
    borrowed.setDataPointer(memory.data(), size);
    EXPECT_EQ(borrowed.data(), memory.data());
    VariableLengthData copy(borrowed);
    const VariableLengthData moved(std::move(borrowed));
    memory.assign(size, 'b');
    EXPECT_EQ(text(moved), std::string(size, 'a'));

    copy.setData(static_cast<const char*>(copy.data()) + 1, size - 1);
    EXPECT_EQ(text(copy), std::string(size - 1, 'a'));
  }
}

TEST(VariableLengthData, FreesWhatItAdoptsOnce) {
  char deletions = 0;
  {
    VariableLengthData data;
    data.takeDataPointer(&deletions, 1, [](void* count) { ++*static_cast<char*>(count); });
    const VariableLengthData copy(data);
    const VariableLengthData moved(std::move(data));
    EXPECT_NE(copy.data(), moved.data());
    EXPECT_EQ(deletions, 0);
  }
  EXPECT_EQ(deletions, 1);
}

}  // namespace
}  // namespace rti1516e
