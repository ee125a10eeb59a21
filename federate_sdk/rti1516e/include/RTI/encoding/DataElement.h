// A value that can write itself in the standard's encoding, and read itself back.
#ifndef RTI_DataElement_h_
#define RTI_DataElement_h_

#include <RTI/SpecificConfig.h>
#include <RTI/VariableLengthData.h>
#include <RTI/encoding/EncodingConfig.h>
#include <RTI/encoding/EncodingExceptions.h>

#include <memory>

// The overrides that every helper declares.
#define TACTUS_RTI_DATA_ELEMENT_OVERRIDES                                                 \
  RTI_UNIQUE_PTR<::rti1516e::DataElement> clone() const override;                         \
  ::rti1516e::VariableLengthData encode() const override;                                 \
  void encode(::rti1516e::VariableLengthData& data) const override;                       \
  void encodeInto(std::vector<::rti1516e::Octet>& buffer) const override;                 \
  void decode(const ::rti1516e::VariableLengthData& data) override;                       \
  size_t decodeFrom(const std::vector<::rti1516e::Octet>& buffer, size_t index) override; \
  size_t getEncodedLength() const override;                                               \
  unsigned int getOctetBoundary() const override

namespace rti1516e {

// An element pads between its parts, counting from its own start, and never before or after itself.
class RTI_EXPORT DataElement {
 public:
  DataElement() = default;
  DataElement(const DataElement&) = default;
  DataElement& operator=(const DataElement&) = default;
  virtual ~DataElement() = 0;

  // The copy shares no memory with this element.
  virtual RTI_UNIQUE_PTR<DataElement> clone() const = 0;

  virtual VariableLengthData encode() const = 0;
  // Replaces what `data` holds.
  virtual void encode(VariableLengthData& data) const = 0;
  // Appends to what `buffer` holds.
  virtual void encodeInto(std::vector<Octet>& buffer) const = 0;

  // Too few bytes are an EncoderException. Any that are left over are ignored.
  virtual void decode(const VariableLengthData& data) = 0;
  // Returns the index of the first byte that it has not read.
  virtual size_t decodeFrom(const std::vector<Octet>& buffer, size_t index) = 0;

  virtual size_t getEncodedLength() const = 0;
  // In a record or an array, the element starts at a multiple of this.
  virtual unsigned int getOctetBoundary() const = 0;

  virtual bool isSameTypeAs(const DataElement& other) const;
  // Depends on the encoded bytes alone.
  virtual Integer64 hash() const;
};

}  // namespace rti1516e

#endif
