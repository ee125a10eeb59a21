// The encoding helpers for numbers, characters and strings.
#ifndef RTI_BasicDataElements_h_
#define RTI_BasicDataElements_h_

#include <RTI/SpecificConfig.h>
#include <RTI/encoding/DataElement.h>
#include <RTI/encoding/EncodingConfig.h>

#include <string>

// A helper holds a value of its own, or stands for the variable to which it was given a pointer:
// that must then outlive it. A null pointer leaves the constructor with a value of its own, and
// makes setDataPointer throw. A copy has its own value, and an assignment writes through.
// Programs use this macro for types of their own, so the class has the standard's very members.
#define DEFINE_ENCODING_HELPER_CLASS(Name, Value)          \
  class Name##Implementation;                              \
  class RTI_EXPORT Name : public ::rti1516e::DataElement { \
   public:                                                 \
    Name();                                                \
    explicit Name(Value const& value);                     \
    explicit Name(Value* variable);                        \
    Name(const Name& other);                               \
    ~Name() override;                                      \
    Name& operator=(const Name& other);                    \
    Name& operator=(Value value);                          \
                                                           \
    TACTUS_RTI_DATA_ELEMENT_OVERRIDES;                     \
    ::rti1516e::Integer64 hash() const override;           \
                                                           \
    virtual void setDataPointer(Value* variable);          \
    virtual void set(Value value);                         \
    virtual Value get() const;                             \
    operator Value() const;                                \
                                                           \
   protected:                                              \
    Name##Implementation* _impl;                           \
  };

namespace rti1516e {

DEFINE_ENCODING_HELPER_CLASS(HLAASCIIchar, char)
DEFINE_ENCODING_HELPER_CLASS(HLAASCIIstring, std::string)
DEFINE_ENCODING_HELPER_CLASS(HLAboolean, bool)
DEFINE_ENCODING_HELPER_CLASS(HLAbyte, Octet)
DEFINE_ENCODING_HELPER_CLASS(HLAfloat32BE, float)
DEFINE_ENCODING_HELPER_CLASS(HLAfloat32LE, float)
DEFINE_ENCODING_HELPER_CLASS(HLAfloat64BE, double)
DEFINE_ENCODING_HELPER_CLASS(HLAfloat64LE, double)
DEFINE_ENCODING_HELPER_CLASS(HLAinteger16BE, Integer16)
DEFINE_ENCODING_HELPER_CLASS(HLAinteger16LE, Integer16)
DEFINE_ENCODING_HELPER_CLASS(HLAinteger32BE, Integer32)
DEFINE_ENCODING_HELPER_CLASS(HLAinteger32LE, Integer32)
DEFINE_ENCODING_HELPER_CLASS(HLAinteger64BE, Integer64)
DEFINE_ENCODING_HELPER_CLASS(HLAinteger64LE, Integer64)
DEFINE_ENCODING_HELPER_CLASS(HLAoctet, Octet)
DEFINE_ENCODING_HELPER_CLASS(HLAoctetPairBE, OctetPair)
DEFINE_ENCODING_HELPER_CLASS(HLAoctetPairLE, OctetPair)
DEFINE_ENCODING_HELPER_CLASS(HLAunicodeChar, wchar_t)
DEFINE_ENCODING_HELPER_CLASS(HLAunicodeString, std::wstring)

}  // namespace rti1516e

#endif
