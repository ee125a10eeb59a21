// The elements that a record or an array holds, and the padding between them.
#pragma once

#include <RTI/encoding/DataElement.h>

#include <memory>

#include "federate_sdk/rti1516e/src/bytes.hpp"

namespace tactus::standard {

// A copy of an element, or one that the program has lent. `type` names the holder in messages.
class Part {
 public:
  using Element = rti1516e::DataElement;

  explicit Part(const Element& element) : own_(element.clone().release()), element_(own_.get()) {
    if (element_ == nullptr) refuse(L"DataElement", L"clone() has returned null");
  }
  Part(const wchar_t* type, Element* lent) : element_(lent) {
    if (lent == nullptr) refuse(type, L"the pointer is null");
  }
  Part(const Part& other) : Part(*other) {}
  Part(Part&&) noexcept = default;
  Part& operator=(Part&&) noexcept = default;

  Element& operator*() const { return *element_; }
  Element* operator->() const { return element_; }

  bool matches(const Element& other) const { return element_->isSameTypeAs(other); }

  void require_match(const wchar_t* type, const Element& other) const {
    if (!matches(other)) refuse(type, L"the element that was given has the wrong type");
  }

  // In place, so that a reference to the element stays good, and a variable behind it changes.
  void set(const wchar_t* type, const Element& value) {
    require_match(type, value);
    element_->decode(value.encode());
  }

  void lend(const wchar_t* type, Element* lent) {
    if (lent == element_) return;
    Part part(type, lent);
    require_match(type, *part);
    *this = std::move(part);
  }

  // In these three, the holder starts at `start` or at 0, and pads to `boundary` before this part.
  std::size_t end_after(std::size_t offset, std::size_t boundary) const {
    return aligned(offset, boundary) + element_->getEncodedLength();
  }
  void write(Buffer& buffer, std::size_t start, std::size_t boundary) const {
    buffer.resize(start + aligned(buffer.size() - start, boundary));
    element_->encodeInto(buffer);
  }
  std::size_t read(const Buffer& buffer, std::size_t start, std::size_t index,
                   std::size_t boundary) const {
    return element_->decodeFrom(buffer, start + aligned(index - start, boundary));
  }

 private:
  std::unique_ptr<Element> own_;
  Element* element_;
};

// Parts one after the other, each at its own boundary.
struct Row {
  const wchar_t* type;
  std::vector<Part> parts{};

  Part& at(std::size_t index) {
    if (index < parts.size()) return parts[index];
    refuse(type, L"it has " + std::to_wstring(parts.size()) + L" elements, and none at index " +
                     std::to_wstring(index));
  }

  std::size_t end_after(std::size_t offset) const {
    for (const Part& part : parts) offset = part.end_after(offset, part->getOctetBoundary());
    return offset;
  }
  void write(Buffer& buffer, std::size_t start) const {
    for (const Part& part : parts) part.write(buffer, start, part->getOctetBoundary());
  }
  std::size_t read(const Buffer& buffer, std::size_t start) const {
    std::size_t index = start;
    for (const Part& part : parts)
      index = part.read(buffer, start, index, part->getOctetBoundary());
    return index;
  }
};

}  // namespace tactus::standard
