// What the encoding helpers throw: for bad bytes, a wrong type, a bad index or a null pointer.
#ifndef RTI_EncodingExceptions_h_
#define RTI_EncodingExceptions_h_

#include <RTI/Exception.h>
#include <RTI/SpecificConfig.h>
#include <RTI/encoding/EncodingConfig.h>

namespace rti1516e {

TACTUS_RTI_DECLARE_EXCEPTION(EncoderException)

}  // namespace rti1516e

#endif
