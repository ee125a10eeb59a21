// Where an HLA federate finds its RTI.
#pragma once

#include <string>

namespace tactus::hla {

// From the local settings designator and TACTUS_RTI. An address of Tactus's own in the settings
// comes first. One in another RTI's form comes last, since programs have those built in. Throws
// Violation.
std::string address_of_rti(const std::string& settings);

}  // namespace tactus::hla
