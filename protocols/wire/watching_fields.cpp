// The fields of what is in protocols/messages/watching.hpp.
#include "protocols/wire/fields.hpp"

namespace tactus::schema {
namespace {

template <class Builder>
void put_value(Builder to, const plain::AttributeValue& from) {
  if (const auto* number = std::get_if<double>(&from)) {
    to.setNumber(*number);
  } else if (const auto* vector = std::get_if<std::vector<double>>(&from)) {
    to.setVector(kj::arrayPtr(vector->data(), vector->size()));
  } else {
    to.setUnknown();
  }
}

template <class Reader>
plain::AttributeValue get_value(Reader from) {
  if (from.isNumber()) return from.getNumber();
  if (from.isUnknown()) return {};
  if (!from.isVector()) throw wire::Malformed("an attribute has a value of no known type");
  std::vector<double> vector;
  for (const double element : from.getVector()) vector.push_back(element);
  return vector;
}

}  // namespace

void put(Watch::Builder to, const plain::Watch& from) {
  to.setKind(from.kind);
  to.setAttribute(text(from.attribute));
  to.setSlot(from.slot);
  to.setSource(static_cast<WatchSource>(from.source));
  to.setKeeping(static_cast<Keeping>(from.keeping));
  to.setCounter(from.counter);
}
plain::Watch get(Watch::Reader from) {
  return {from.getKind(),
          get(from.getAttribute()),
          from.getSlot(),
          get_enum<plain::Watch::Source>(from.getSource(), WatchSource::MESSAGES_RECEIVED),
          get_enum<plain::Keeping>(from.getKeeping(), Keeping::UNTIL_END),
          from.getCounter()};
}

void put(Change::Builder to, const plain::Change& from) {
  to.setTime(count(from.time));
  to.setSlot(from.slot);
  to.setInstance(from.instance);
  put_value(to, from.value);
}
plain::Change get(Change::Reader from) {
  return {plain::Ticks{from.getTime()}, from.getSlot(), from.getInstance(), get_value(from)};
}

void put(Publication::Builder to, const plain::Publication& from) {
  to.setTime(count(from.time));
  to.setSlot(from.slot);
  to.setInstance(from.instance);
  put(to.initValue(), from.value);
}
plain::Publication get(Publication::Reader from) {
  return {plain::Ticks{from.getTime()}, from.getSlot(), from.getInstance(), get(from.getValue())};
}

static void put(Instruction::Builder to, const plain::Instruction& from) {
  to.setOp(static_cast<Operation>(from.op));
  to.setOperand(from.operand);
  to.setNumber(from.number);
}
static plain::Instruction get(Instruction::Reader from) {
  return {get_enum<plain::Instruction::Op>(from.getOp(), Operation::BINARY), from.getOperand(),
          from.getNumber()};
}

void put(Term::Builder to, const plain::Term& from) {
  to.setKind(from.kind);
  to.setFold(static_cast<Fold>(from.fold));
  put_all(to.initCode(from.code.size()), from.code);
  to.setHasOnly(from.only.has_value());
  to.setOnly(from.only.value_or(0));
}
plain::Term get(Term::Reader from) {
  return {from.getKind(), get_enum<plain::Term::Fold>(from.getFold(), Fold::LEAST),
          get_all(from.getCode()),
          from.getHasOnly() ? std::optional(from.getOnly()) : std::nullopt};
}

static void put(Span::Builder to, const plain::Span& from) {
  to.setLow(from.low);
  to.setHigh(from.high);
  to.setNan(from.nan);
  to.setUnknown(from.unknown);
}
static plain::Span get(Span::Reader from) {
  return {from.getLow(), from.getHigh(), from.getNan(), from.getUnknown()};
}

void put(Stretch::Builder to, const plain::Stretch& from) {
  to.setFirst(count(from.first));
  to.setLast(count(from.last));
  put_all(to.initDuring(from.during.size()), from.during);
  put_all(to.initAfter(from.after.size()), from.after);
}
plain::Stretch get(Stretch::Reader from) {
  return {plain::Ticks{from.getFirst()}, plain::Ticks{from.getLast()}, get_all(from.getDuring()),
          get_all(from.getAfter())};
}

static void put(Argument::Builder to, const plain::AttributeValue& from) { put_value(to, from); }
static plain::AttributeValue get(Argument::Reader from) { return get_value(from); }

void put(Question::Builder to, const plain::Question& from) {
  put_all(to.initArguments(from.arguments.size()), from.arguments);
}
plain::Question get(Question::Reader from) { return {get_all(from.getArguments())}; }

void put(Answer::Builder to, const plain::Answer& from) {
  to.setKnown(from.value.has_value());
  to.setValue(from.value.value_or(0));
  to.setError(text(from.error));
}
plain::Answer get(Answer::Reader from) {
  return {from.getKnown() ? std::optional(from.getValue()) : std::nullopt, get(from.getError())};
}

}  // namespace tactus::schema
