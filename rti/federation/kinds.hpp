// What each `kind` of federate needs in the file, and the program that it starts.
#pragma once

#include <string>

#include "rti/federation/federation.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {

const std::string& name_of(FederateKind kind);

// Whether a bundled adapter runs the federate's `file`, in place of a command.
inline bool runs_a_file(FederateKind kind) { return kind > FederateKind::stdio; }

// Reads `kind`, `rollback`, `file` and `options` into a federate that has its processes. `place` is
// that of its name.
void read_kind(const Section& section, const Place& place, Federate& federate);

}  // namespace tactus::rti
