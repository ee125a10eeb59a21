// The encoding helper for a row of fields, each of its own type.
#ifndef RTI_HLAfixedRecord_h_
#define RTI_HLAfixedRecord_h_

#include <RTI/SpecificConfig.h>
#include <RTI/encoding/DataElement.h>
#include <RTI/encoding/EncodingConfig.h>

namespace rti1516e {

class HLAfixedRecordImplementation;

// It copies an element that is given by reference. One given by pointer stays the caller's, must
// outlive its use here, and is changed by decoding and by setting.
class RTI_EXPORT HLAfixedRecord : public DataElement {
 public:
  HLAfixedRecord();
  HLAfixedRecord(const HLAfixedRecord& other);
  HLAfixedRecord& operator=(const HLAfixedRecord&) = delete;
  ~HLAfixedRecord() override;

  TACTUS_RTI_DATA_ELEMENT_OVERRIDES;
  bool isSameTypeAs(const DataElement& other) const override;
  virtual bool hasElementSameTypeAs(size_t index, const DataElement& element) const;

  virtual size_t size() const;
  virtual void appendElement(const DataElement& element);
  virtual void appendElementPointer(DataElement* element);
  // The element must have the type of the one that it replaces.
  virtual void set(size_t index, const DataElement& element);
  virtual void setElementPointer(size_t index, DataElement* element);
  virtual const DataElement& get(size_t index) const;
  const DataElement& operator[](size_t index) const;

 protected:
  HLAfixedRecordImplementation* _impl;
};

}  // namespace rti1516e

#endif
