#include "federate_sdk/rti1516e/src/exceptions.hpp"

#include <RTI/encoding/EncodingExceptions.h>

#include <ostream>

#include "federate_sdk/rti1516e/src/text.hpp"

namespace rti1516e {

Exception::Exception() = default;
Exception::Exception(const Exception&) = default;
Exception& Exception::operator=(const Exception&) = default;
Exception::~Exception() = default;

std::wostream& operator<<(std::wostream& stream, const Exception& exception) {
  return stream << exception.what();
}

#define TACTUS_DEFINE(Name)                                               \
  Name::Name(const std::wstring& message) noexcept : message_(message) {} \
  std::wstring Name::what() const { return message_; }
TACTUS_RTI_EXCEPTIONS(TACTUS_DEFINE)
TACTUS_DEFINE(EncoderException)

}  // namespace rti1516e

namespace tactus::standard {

void raise(std::string_view exception_name, std::string_view message) {
  const std::wstring text = widen(message);
#define TACTUS_THROW(Name) \
  if (exception_name == #Name) throw rti1516e::Name(text);
  TACTUS_RTI_EXCEPTIONS(TACTUS_THROW)
  TACTUS_THROW(EncoderException)
  throw rti1516e::RTIinternalError(text);
}

}  // namespace tactus::standard
