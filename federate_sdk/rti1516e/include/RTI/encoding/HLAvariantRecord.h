// The encoding helper for a discriminant, followed by the alternative that it picks.
#ifndef RTI_HLAvariantRecord_h_
#define RTI_HLAvariantRecord_h_

#include <RTI/SpecificConfig.h>
#include <RTI/encoding/DataElement.h>
#include <RTI/encoding/EncodingConfig.h>

namespace rti1516e {

class HLAvariantRecordImplementation;

// It copies an element that is given by reference. One given by pointer stays the caller's, must
// outlive its use here, and is changed by decoding and by setting.
class RTI_EXPORT HLAvariantRecord : public DataElement {
 public:
  explicit HLAvariantRecord(const DataElement& discriminantPrototype);
  HLAvariantRecord(const HLAvariantRecord& other);
  HLAvariantRecord& operator=(const HLAvariantRecord&) = delete;
  ~HLAvariantRecord() override;

  TACTUS_RTI_DATA_ELEMENT_OVERRIDES;
  bool isSameTypeAs(const DataElement& other) const override;
  // Whether the alternative for `discriminant` has the type of `element`.
  virtual bool isSameTypeAs(const DataElement& discriminant, const DataElement& element) const;
  virtual bool hasMatchingDiscriminantTypeAs(const DataElement& element) const;

  // Each of these five makes its discriminant the current one. That is added once, and set later.
  virtual void addVariant(const DataElement& discriminant, const DataElement& valuePrototype);
  virtual void addVariantPointer(const DataElement& discriminant, DataElement* value);
  virtual void setVariant(const DataElement& discriminant, const DataElement& value);
  virtual void setVariantPointer(const DataElement& discriminant, DataElement* value);
  // One that has no alternative is encoded alone.
  virtual void setDiscriminant(const DataElement& discriminant);

  virtual const DataElement& getDiscriminant() const;
  // Throws if the current discriminant has no alternative.
  virtual const DataElement& getVariant() const;

 protected:
  HLAvariantRecordImplementation* _impl;
};

}  // namespace rti1516e

#endif
