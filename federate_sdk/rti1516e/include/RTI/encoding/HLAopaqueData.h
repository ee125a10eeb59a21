// The encoding helper for a count, followed by that many bytes.
#ifndef RTI_HLAopaqueData_h_
#define RTI_HLAopaqueData_h_

#include <RTI/SpecificConfig.h>
#include <RTI/encoding/DataElement.h>
#include <RTI/encoding/EncodingConfig.h>

namespace rti1516e {

class HLAopaqueDataImplementation;

// It holds bytes of its own, or stands for a buffer of the caller's, which must outlive its use
// here. More bytes than fit that buffer are an EncoderException.
class RTI_EXPORT HLAopaqueData : public DataElement {
 public:
  HLAopaqueData();
  HLAopaqueData(const Octet* data, size_t dataSize);
  HLAopaqueData(Octet** buffer, size_t bufferSize, size_t dataSize);
  HLAopaqueData(const HLAopaqueData& other);
  HLAopaqueData& operator=(const HLAopaqueData&) = delete;
  ~HLAopaqueData() override;

  TACTUS_RTI_DATA_ELEMENT_OVERRIDES;

  virtual size_t bufferLength() const;
  virtual size_t dataLength() const;
  virtual void setDataPointer(Octet** buffer, size_t bufferSize, size_t dataSize);
  virtual void set(const Octet* data, size_t dataSize);
  virtual const Octet* get() const;
  operator const Octet*() const;

 protected:
  HLAopaqueDataImplementation* _impl;
};

}  // namespace rti1516e

#endif
