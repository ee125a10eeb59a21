#include <RTI/VariableLengthData.h>

#include <cstring>

namespace rti1516e {
namespace {

void delete_array(void* data) { delete[] static_cast<char*>(data); }

}  // namespace

VariableLengthData& VariableLengthData::operator=(const VariableLengthData& other) {
  if (this != &other) setData(other.data_, other.size_);
  return *this;
}

// NOLINTNEXTLINE(performance-noexcept-move-constructor): borrowed bytes are copied.
VariableLengthData& VariableLengthData::operator=(VariableLengthData&& other) {
  if (this != &other) take(other);
  return *this;
}

// The old bytes are freed last, since the new ones may lie among them.
void VariableLengthData::setData(const void* data, size_t size) {
  if (data == nullptr) size = 0;
  const bool is_short = size <= sizeof short_;
  char* const copy = is_short ? short_ : new char[size];
  if (size > 0) std::memmove(copy, data, size);
  release();
  data_ = copy;
  size_ = size;
  deleter_ = is_short ? nullptr : delete_array;
}

void VariableLengthData::setDataPointer(void* data, size_t size) {
  if (data != data_) {
    release();
    deleter_ = nullptr;
  }
  data_ = data;
  size_ = size;
}

void VariableLengthData::takeDataPointer(void* data, size_t size,
                                         VariableLengthDataDeleteFunction deleter) {
  setDataPointer(data, size);
  deleter_ = deleter != nullptr ? deleter : delete_array;
}

void VariableLengthData::take(VariableLengthData& other) {
  if (other.deleter_ == nullptr) return setData(other.data_, other.size_);
  takeDataPointer(other.data_, other.size_, other.deleter_);
  other.data_ = other.short_;
  other.size_ = 0;
  other.deleter_ = nullptr;
}

}  // namespace rti1516e
