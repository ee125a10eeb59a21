// The tables of a federation file that have fixed keys, and those keys.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::rti {

enum class Table : std::uint8_t { top, federation, federate, stop };

std::vector<std::string> keys_of(Table table);
bool has_key(Table table, std::string_view key);

// The table below the top that takes `key`. For "name", which two take, it is the federation.
std::optional<Table> home_of(std::string_view key);

// "[federation]", "[[federate]]" or "[stop]".
std::string_view heading_of(Table table);

}  // namespace tactus::rti
