// The CURVE keys of a federation, and the files that hold them. No error here quotes a file.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/wire/address.hpp"

namespace tactus::wire {

// A file of keys is missing, unreadable or another's. The text names it and the cause.
class KeyError : public AddressError {
 public:
  using AddressError::AddressError;
};

using Key = std::array<std::uint8_t, 32>;

// Whose a key is, which is also the name of its file.
inline constexpr const char* kRtiHolder = "rti";
// That of a federate, or of one of its processes: "federate-tank" for "tank[3]".
std::string holder_for(std::string_view federate);

// All that one holder needs: its own secret key, and everybody's public one.
struct Keys {
  std::string holder;
  Key secret{};
  std::map<std::string, Key> known;
};

// Throws KeyError, which names the text as `origin`.
Keys parse_keys(std::string_view text, const std::string& origin);

// `path` is the holder's file, or a folder with it. With no holder, any federate's file will do.
// Throws KeyError.
Keys read_keys(const std::filesystem::path& path, const std::string& holder);

// The text of a new file for the RTI and for each federate, by holder.
std::map<std::string, std::string> new_keys(const std::vector<std::string>& federates);

// Writes a new file for the RTI and for each federate, or none. Throws KeyError.
void make_keys(const std::filesystem::path& folder, const std::vector<std::string>& federates);

}  // namespace tactus::wire
