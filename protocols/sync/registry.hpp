// The protocols by name. Nothing else knows which there are.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/sync/settings.hpp"

namespace tactus::protocols {

class Protocol;

// Every name that `sync` takes. The reference, "sequential", is first.
std::vector<std::string> protocol_names();

// Null for an unknown name.
std::unique_ptr<Protocol> make_protocol(std::string_view name, const SyncSettings& settings);

// For a federation whose members have these known names, by rank.
std::unique_ptr<Protocol> make_protocol(const std::vector<std::string>& names,
                                        const SyncSettings& settings);

}  // namespace tactus::protocols
