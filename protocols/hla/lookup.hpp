// The checks of handles against the FOM that both halves make. Each throws Violation.
#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "protocols/hla/fom/fom.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {

using Handles = std::set<Handle>;

const Class& object_class(const Fom& fom, Handle type);
const Class& interaction_class(const Fom& fom, Handle type);
void require_attribute(const Fom& fom, Handle type, Handle attribute);
void require_parameter(const Fom& fom, Handle type, Handle parameter);
const Dimension& dimension(const Fom& fom, Handle dimension);
Order to_order(std::uint64_t number);
Transport to_transport(std::uint64_t number);

// For a rule that an attribute breaks: `attribute "Fuel" of "OBJECT" CAUSE`.
[[noreturn]] void refuse_attribute(const char* exception, const Fom& fom, Handle attribute,
                                   const std::string& holder, const char* cause);
[[noreturn]] void refuse_unknown_object(Handle object);

// Whether the standard keeps the name for the RTI.
inline bool is_rtis_name(std::string_view name) { return name.starts_with("HLA"); }

// The lists that acts hold.
std::vector<std::pair<Handle, Handle>> pairs_of(const Act& act);
std::vector<std::string> names_of(const Values& values);
std::vector<Module> modules_of(const Values& values, std::size_t skipped = 0);
void add_module(Values& values, const Module& module);

}  // namespace tactus::protocols::hla
