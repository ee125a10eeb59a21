// The encoding helper for a set number of elements of one type.
#ifndef RTI_HLAfixedArray_h_
#define RTI_HLAfixedArray_h_

#include <RTI/SpecificConfig.h>
#include <RTI/encoding/DataElement.h>
#include <RTI/encoding/EncodingConfig.h>

namespace rti1516e {

class HLAfixedArrayImplementation;

// It copies an element that is given by reference. One given by pointer stays the caller's, must
// outlive its use here, and is changed by decoding and by setting.
class RTI_EXPORT HLAfixedArray : public DataElement {
 public:
  // Each element starts as a copy of the prototype.
  explicit HLAfixedArray(const DataElement& prototype, size_t length);
  HLAfixedArray(const HLAfixedArray& other);
  HLAfixedArray& operator=(const HLAfixedArray&) = delete;
  ~HLAfixedArray() override;

  TACTUS_RTI_DATA_ELEMENT_OVERRIDES;
  bool isSameTypeAs(const DataElement& other) const override;
  virtual bool hasPrototypeSameTypeAs(const DataElement& element) const;

  virtual size_t size() const;
  // The element must have the type of the one that it replaces.
  virtual void set(size_t index, const DataElement& element);
  virtual void setElementPointer(size_t index, DataElement* element);
  virtual const DataElement& get(size_t index) const;
  const DataElement& operator[](size_t index) const;

 protected:
  HLAfixedArrayImplementation* _impl;
};

}  // namespace rti1516e

#endif
