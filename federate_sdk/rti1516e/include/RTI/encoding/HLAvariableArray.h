// The encoding helper for a count, followed by that many elements of one type.
#ifndef RTI_HLAvariableArray_h_
#define RTI_HLAvariableArray_h_

#include <RTI/SpecificConfig.h>
#include <RTI/encoding/DataElement.h>
#include <RTI/encoding/EncodingConfig.h>

namespace rti1516e {

class HLAvariableArrayImplementation;

// It copies an element that is given by reference. One given by pointer stays the caller's, must
// outlive its use here, and is changed by decoding and by setting.
class RTI_EXPORT HLAvariableArray : public DataElement {
 public:
  // It starts empty. Decoding drops the last elements, or adds copies of the prototype.
  explicit HLAvariableArray(const DataElement& prototype);
  HLAvariableArray(const HLAvariableArray& other);
  HLAvariableArray& operator=(const HLAvariableArray&) = delete;
  ~HLAvariableArray() override;

  TACTUS_RTI_DATA_ELEMENT_OVERRIDES;
  bool isSameTypeAs(const DataElement& other) const override;
  virtual bool hasPrototypeSameTypeAs(const DataElement& element) const;

  virtual size_t size() const;
  virtual void addElement(const DataElement& element);
  virtual void addElementPointer(DataElement* element);
  // The element must have the type of the one that it replaces.
  virtual void set(size_t index, const DataElement& element);
  virtual void setElementPointer(size_t index, DataElement* element);
  virtual const DataElement& get(size_t index) const;
  const DataElement& operator[](size_t index) const;

 protected:
  HLAvariableArrayImplementation* _impl;
};

}  // namespace rti1516e

#endif
