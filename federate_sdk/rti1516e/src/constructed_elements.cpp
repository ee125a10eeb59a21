// The encoding helpers for records and arrays.
#include <RTI/encoding/HLAfixedArray.h>
#include <RTI/encoding/HLAfixedRecord.h>
#include <RTI/encoding/HLAvariableArray.h>
#include <RTI/encoding/HLAvariantRecord.h>

#include <map>

#include "federate_sdk/rti1516e/src/parts.hpp"

namespace rti1516e {

using namespace tactus::standard;

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.

// All goes through `encodeInto` and `decodeFrom`, so a program's subclass need override only those.
#define TACTUS_DEFINE_ELEMENT(Name)                                          \
  Name::Name(const Name& other)                                              \
      : DataElement(other), _impl(new Name##Implementation(*other._impl)) {} \
  Name::~Name() { delete _impl; }                                            \
  RTI_UNIQUE_PTR<DataElement> Name::clone() const {                          \
    return RTI_UNIQUE_PTR<DataElement>(new Name(*this));                     \
  }                                                                          \
  VariableLengthData Name::encode() const {                                  \
    VariableLengthData data;                                                 \
    Name::encode(data);                                                      \
    return data;                                                             \
  }                                                                          \
  void Name::encode(VariableLengthData& data) const {                        \
    Buffer buffer;                                                           \
    buffer.reserve(128);                                                     \
    encodeInto(buffer);                                                      \
    data.setData(buffer.data(), buffer.size());                              \
  }                                                                          \
  void Name::decode(const VariableLengthData& data) {                        \
    const auto* bytes = static_cast<const Octet*>(data.data());              \
    decodeFrom(Buffer(bytes, bytes + data.size()), 0);                       \
  }

#define TACTUS_DEFINE_ROW(Name)                                                  \
  TACTUS_DEFINE_ELEMENT(Name)                                                    \
  size_t Name::size() const { return _impl->parts.size(); }                      \
  void Name::set(size_t index, const DataElement& element) {                     \
    _impl->at(index).set(_impl->type, element);                                  \
  }                                                                              \
  void Name::setElementPointer(size_t index, DataElement* element) {             \
    _impl->at(index).lend(_impl->type, element);                                 \
  }                                                                              \
  const DataElement& Name::get(size_t index) const { return *_impl->at(index); } \
  const DataElement& Name::operator[](size_t index) const { return get(index); }

// NOLINTEND(bugprone-macro-parentheses)

class HLAfixedRecordImplementation : public Row {};

TACTUS_DEFINE_ROW(HLAfixedRecord)

HLAfixedRecord::HLAfixedRecord() : _impl(new HLAfixedRecordImplementation{{L"HLAfixedRecord"}}) {}

void HLAfixedRecord::encodeInto(Buffer& buffer) const { _impl->write(buffer, buffer.size()); }

size_t HLAfixedRecord::decodeFrom(const Buffer& buffer, size_t index) {
  return _impl->read(buffer, index);
}

size_t HLAfixedRecord::getEncodedLength() const { return _impl->end_after(0); }

unsigned int HLAfixedRecord::getOctetBoundary() const {
  unsigned boundary = 1;
  for (const Part& part : _impl->parts) boundary = std::max(boundary, part->getOctetBoundary());
  return boundary;
}

bool HLAfixedRecord::isSameTypeAs(const DataElement& other) const {
  const auto* record = dynamic_cast<const HLAfixedRecord*>(&other);
  return record != nullptr &&
         std::equal(_impl->parts.begin(), _impl->parts.end(), record->_impl->parts.begin(),
                    record->_impl->parts.end(),
                    [](const Part& mine, const Part& theirs) { return mine.matches(*theirs); });
}

bool HLAfixedRecord::hasElementSameTypeAs(size_t index, const DataElement& element) const {
  return index < _impl->parts.size() && _impl->parts[index].matches(element);
}

void HLAfixedRecord::appendElement(const DataElement& element) {
  _impl->parts.emplace_back(element);
}

void HLAfixedRecord::appendElementPointer(DataElement* element) {
  _impl->parts.emplace_back(_impl->type, element);
}

class HLAfixedArrayImplementation : public Row {
 public:
  Part prototype;
};

TACTUS_DEFINE_ROW(HLAfixedArray)

HLAfixedArray::HLAfixedArray(const DataElement& prototype, size_t length)
    : _impl(new HLAfixedArrayImplementation{
          {L"HLAfixedArray", std::vector<Part>(length, Part(prototype))}, Part(prototype)}) {}

void HLAfixedArray::encodeInto(Buffer& buffer) const { _impl->write(buffer, buffer.size()); }

size_t HLAfixedArray::decodeFrom(const Buffer& buffer, size_t index) {
  return _impl->read(buffer, index);
}

size_t HLAfixedArray::getEncodedLength() const { return _impl->end_after(0); }

unsigned int HLAfixedArray::getOctetBoundary() const {
  return _impl->prototype->getOctetBoundary();
}

bool HLAfixedArray::isSameTypeAs(const DataElement& other) const {
  const auto* array = dynamic_cast<const HLAfixedArray*>(&other);
  return array != nullptr && array->size() == size() &&
         hasPrototypeSameTypeAs(*array->_impl->prototype);
}

bool HLAfixedArray::hasPrototypeSameTypeAs(const DataElement& element) const {
  return _impl->prototype.matches(element);
}

class HLAvariableArrayImplementation : public Row {
 public:
  Part prototype;

  void add(Part part) {
    prototype.require_match(type, *part);
    parts.push_back(std::move(part));
  }
};

TACTUS_DEFINE_ROW(HLAvariableArray)

HLAvariableArray::HLAvariableArray(const DataElement& prototype)
    : _impl(new HLAvariableArrayImplementation{{L"HLAvariableArray"}, Part(prototype)}) {}

// An empty array is its count alone, since padding never trails.
void HLAvariableArray::encodeInto(Buffer& buffer) const {
  const size_t start = buffer.size();
  store_count(_impl->type, _impl->parts.size(), extend(buffer, kCountSize));
  _impl->write(buffer, start);
}

// It grows an element at a time, so that a wrong count fails before it has taken much memory.
size_t HLAvariableArray::decodeFrom(const Buffer& buffer, size_t index) {
  Reader in{_impl->type, {buffer.data(), buffer.size()}, index};
  const size_t count = in.count();
  std::vector<Part>& parts = _impl->parts;
  while (parts.size() > count) parts.pop_back();
  for (size_t i = 0; i < count; ++i) {
    if (i == parts.size()) parts.push_back(_impl->prototype);
    in.index = parts[i].read(buffer, index, in.index, parts[i]->getOctetBoundary());
  }
  return in.index;
}

size_t HLAvariableArray::getEncodedLength() const { return _impl->end_after(kCountSize); }

unsigned int HLAvariableArray::getOctetBoundary() const {
  return std::max<unsigned>(kCountSize, _impl->prototype->getOctetBoundary());
}

bool HLAvariableArray::isSameTypeAs(const DataElement& other) const {
  const auto* array = dynamic_cast<const HLAvariableArray*>(&other);
  return array != nullptr && hasPrototypeSameTypeAs(*array->_impl->prototype);
}

bool HLAvariableArray::hasPrototypeSameTypeAs(const DataElement& element) const {
  return _impl->prototype.matches(element);
}

void HLAvariableArray::addElement(const DataElement& element) { _impl->add(Part(element)); }

void HLAvariableArray::addElementPointer(DataElement* element) {
  _impl->add(Part(_impl->type, element));
}

class HLAvariantRecordImplementation {
 public:
  static constexpr const wchar_t* kType = L"HLAvariantRecord";

  Part discriminant;
  std::map<std::string, Part> alternatives{};  // By the bytes of their discriminants.

  static std::string key_of(const DataElement& element) {
    const VariableLengthData bytes = element.encode();
    return {static_cast<const char*>(bytes.data()), bytes.size()};
  }

  Part* find(const DataElement& element) {
    const auto found = alternatives.find(key_of(element));
    return found == alternatives.end() ? nullptr : &found->second;
  }

  Part& at(const DataElement& element) {
    discriminant.require_match(kType, element);
    if (Part* part = find(element)) return *part;
    refuse(kType, L"the discriminant has no alternative");
  }

  void add(const DataElement& element, Part part) {
    discriminant.require_match(kType, element);
    if (!alternatives.emplace(key_of(element), std::move(part)).second) {
      refuse(kType, L"the discriminant has an alternative already");
    }
    pick(element);
  }

  void pick(const DataElement& element) { discriminant.set(kType, element); }

  // Whichever alternative is chosen starts at the largest boundary of them all.
  unsigned boundary() const {
    unsigned largest = 1;
    for (const auto& [key, part] : alternatives) {
      largest = std::max(largest, part->getOctetBoundary());
    }
    return largest;
  }
};

TACTUS_DEFINE_ELEMENT(HLAvariantRecord)

HLAvariantRecord::HLAvariantRecord(const DataElement& discriminantPrototype)
    : _impl(new HLAvariantRecordImplementation{Part(discriminantPrototype)}) {}

void HLAvariantRecord::encodeInto(Buffer& buffer) const {
  const size_t start = buffer.size();
  _impl->discriminant->encodeInto(buffer);
  if (const Part* part = _impl->find(*_impl->discriminant)) {
    part->write(buffer, start, _impl->boundary());
  }
}

size_t HLAvariantRecord::decodeFrom(const Buffer& buffer, size_t index) {
  const size_t after = _impl->discriminant->decodeFrom(buffer, index);
  const Part* part = _impl->find(*_impl->discriminant);
  return part != nullptr ? part->read(buffer, index, after, _impl->boundary()) : after;
}

size_t HLAvariantRecord::getEncodedLength() const {
  const size_t after = _impl->discriminant->getEncodedLength();
  const Part* part = _impl->find(*_impl->discriminant);
  return part != nullptr ? part->end_after(after, _impl->boundary()) : after;
}

unsigned int HLAvariantRecord::getOctetBoundary() const {
  return std::max(_impl->discriminant->getOctetBoundary(), _impl->boundary());
}

bool HLAvariantRecord::isSameTypeAs(const DataElement& other) const {
  const auto* record = dynamic_cast<const HLAvariantRecord*>(&other);
  if (record == nullptr || !_impl->discriminant.matches(*record->_impl->discriminant)) return false;
  const auto& mine = _impl->alternatives;
  const auto& theirs = record->_impl->alternatives;
  return std::equal(mine.begin(), mine.end(), theirs.begin(), theirs.end(),
                    [](const auto& left, const auto& right) {
                      return left.first == right.first && left.second.matches(*right.second);
                    });
}

bool HLAvariantRecord::isSameTypeAs(const DataElement& discriminant,
                                    const DataElement& element) const {
  return _impl->at(discriminant).matches(element);
}

bool HLAvariantRecord::hasMatchingDiscriminantTypeAs(const DataElement& element) const {
  return _impl->discriminant.matches(element);
}

void HLAvariantRecord::addVariant(const DataElement& discriminant,
                                  const DataElement& valuePrototype) {
  _impl->add(discriminant, Part(valuePrototype));
}

void HLAvariantRecord::addVariantPointer(const DataElement& discriminant, DataElement* value) {
  _impl->add(discriminant, Part(_impl->kType, value));
}

void HLAvariantRecord::setVariant(const DataElement& discriminant, const DataElement& value) {
  _impl->at(discriminant).set(_impl->kType, value);
  _impl->pick(discriminant);
}

void HLAvariantRecord::setVariantPointer(const DataElement& discriminant, DataElement* value) {
  _impl->at(discriminant).lend(_impl->kType, value);
  _impl->pick(discriminant);
}

void HLAvariantRecord::setDiscriminant(const DataElement& discriminant) {
  _impl->pick(discriminant);
}

const DataElement& HLAvariantRecord::getDiscriminant() const { return *_impl->discriminant; }

const DataElement& HLAvariantRecord::getVariant() const { return *_impl->at(*_impl->discriminant); }

}  // namespace rti1516e
