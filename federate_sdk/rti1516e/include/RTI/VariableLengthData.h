// A string of bytes: the value of an attribute or a parameter, a tag, or anything encoded.
#ifndef RTI_VariableLengthData_h
#define RTI_VariableLengthData_h

#include <RTI/SpecificConfig.h>
#include <stddef.h>

namespace rti1516e {

typedef void (*VariableLengthDataDeleteFunction)(void* data);

// A copy always has bytes of its own. Short ones, and borrowed ones, cost no allocation.
class RTI_EXPORT VariableLengthData {
 public:
  VariableLengthData() {}
  VariableLengthData(const void* data, size_t size) { setData(data, size); }
  VariableLengthData(const VariableLengthData& other) { setData(other.data_, other.size_); }
  VariableLengthData(VariableLengthData&& other) { take(other); }
  ~VariableLengthData() { release(); }

  VariableLengthData& operator=(const VariableLengthData& other);
  VariableLengthData& operator=(VariableLengthData&& other);

  // Never null, unless a null pointer was lent. Valid until this object changes.
  const void* data() const { return data_; }
  size_t size() const { return size_; }

  // Copies the bytes.
  void setData(const void* data, size_t size);
  // Borrows them: they must last until this object ends or is given others.
  void setDataPointer(void* data, size_t size);
  // Adopts them, and frees them with `deleter`, or else as an array of char from new[].
  void takeDataPointer(void* data, size_t size, VariableLengthDataDeleteFunction deleter = nullptr);

 private:
  void take(VariableLengthData& other);
  void release() {
    if (deleter_ != nullptr) deleter_(data_);
  }

  alignas(8) char short_[32] = {};
  void* data_ = short_;
  size_t size_ = 0;
  VariableLengthDataDeleteFunction deleter_ = nullptr;  // Null unless it has to free `data_`.
};

}  // namespace rti1516e

#endif
