// The protocols by name. Nothing else knows which there are.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/sync/settings.hpp"

namespace tactus::protocols {

class Ledger;
class Protocol;

// Every name that `sync` takes but "auto". The reference, "sequential", is first.
std::vector<std::string> protocol_names();

// Null for an unknown name.
std::unique_ptr<Protocol> make_protocol(std::string_view name, const SyncSettings& settings);

// What "auto" stands for in this federation.
std::string pick_protocol(const Ledger& ledger);

}  // namespace tactus::protocols
