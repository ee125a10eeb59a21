// Turns a journal's entries into the bytes of schemas/journal.capnp, and back.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "protocols/recovery/journal.hpp"

namespace tactus::rti {

// Keeps its arena from one entry to the next.
class EntryEncoder {
 public:
  void append(std::string& bytes, const protocols::Entry& entry);

 private:
  std::vector<std::uint64_t> arena_ = std::vector<std::uint64_t>(1024);
};

// Takes the first entry off `words`. Throws wire::Malformed.
protocols::Entry take_entry(std::span<const std::uint64_t>& words);

}  // namespace tactus::rti
