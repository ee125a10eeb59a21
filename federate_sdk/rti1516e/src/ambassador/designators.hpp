// What the names of modules and times that a program gives stand for.
#pragma once

#include <RTI/LogicalTimeFactory.h>

#include <charconv>
#include <string>

#include "federate_sdk/rti1516e/src/text.hpp"
#include "protocols/hla/lookup.hpp"

namespace tactus::standard {

// LogicalTimeFactoryFactory::makeLogicalTimeFactory, if the program has one. The reference is weak,
// since libfedtime1516e depends on this library.
[[gnu::weak, gnu::visibility("default")]] RTI_UNIQUE_PTR<rti1516e::LogicalTimeFactory>
programs_time_factory(const std::wstring& name) asm(
    "_ZN8rti1516e25LogicalTimeFactoryFactory22makeLogicalTimeFactoryERKNSt7__cxx1112basic_string"
    "IwSt11char_traitsIwESaIwEEE");

// The program's factory may give a type another name, or choose the default. An empty name stays so
// where it can, since a run of a federation file then goes by its FOM.
inline std::string designated_time(const std::wstring& name) {
  if (programs_time_factory == nullptr) return narrow(name);
  const std::unique_ptr<rti1516e::LogicalTimeFactory> factory(
      programs_time_factory(name).release());
  if (!factory || (name.empty() && factory->getName() == L"HLAfloat64Time")) return narrow(name);
  return narrow(factory->getName());
}

inline std::string path_of(std::string_view designator) {
  if (!designator.starts_with("file:")) return std::string(designator);
  for (const std::string_view start : {"file:", "//localhost", "//"}) {
    if (designator.starts_with(start)) designator.remove_prefix(start.size());
  }
  std::string path;
  for (std::size_t at = 0; at < designator.size(); ++at) {
    unsigned char byte = 0;
    const char* digits = designator.data() + at + 1;
    const bool escaped = designator[at] == '%' && at + 2 < designator.size() &&
                         std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    path += escaped ? static_cast<char>(byte) : designator[at];
    if (escaped) at += 2;
  }
  return path;
}

// This and the next throw Violation.
inline protocols::hla::Module designated_module(const std::wstring& designator) {
  return protocols::hla::read_module(path_of(narrow(designator)));
}

inline protocols::hla::Module designated_mim(const std::wstring& designator) {
  using protocols::hla::Violation;
  if (designator == L"HLAstandardMIM") {
    throw Violation("DesignatorIsHLAstandardMIM",
                    "a MIM of one's own cannot be named HLAstandardMIM. For the standard one, call "
                    "createFederationExecution");
  }
  try {
    return designated_module(designator);
  } catch (const Violation& violation) {
    throw Violation("CouldNotOpenMIM", violation.what());
  }
}

}  // namespace tactus::standard
