// The texts that the management object model makes up: those of services, and that of the FOM.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "protocols/hla/clock.hpp"
#include "protocols/hla/fom/fom.hpp"

namespace tactus::protocols::hla::mom {

struct Depiction {
  std::string service;  // As the C++ API names it.
  int group = 0;        // The value of the dimension HLAserviceGroup.
  std::vector<std::string> supplied;
  std::vector<std::string> returned;
};

// Of a call with its answer, or of a callback. None for what is no service of the standard.
std::optional<Depiction> depict(const Act& act, const Act& answer, const Fom& fom,
                                TimeType time_type);

const char* name_of(Transport transport);

// The classes, dimensions and update rates of all modules, as one document of IEEE 1516.2-2010.
std::string document_of(const Fom& fom);

}  // namespace tactus::protocols::hla::mom
