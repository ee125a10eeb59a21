// Turns messages into the bytes of schemas/wire.capnp, and back.
#pragma once

#include <absl/functional/function_ref.h>

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "protocols/messages/message.hpp"

namespace tactus::wire {

class Malformed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Numbered {
  std::uint64_t sequence = 0;
  protocols::Message message;
};

// Keeps its buffers from one message to the next.
class Codec {
 public:
  // Writes into the buffer that `allocate` returns for the size that it is given.
  void encode(std::uint64_t sequence, const protocols::Message& message,
              absl::FunctionRef<void*(std::size_t)> allocate);

  // Reads all of a message before it returns any. Throws Malformed.
  Numbered decode(std::string_view bytes);

 private:
  std::vector<std::uint64_t> arena_;
  std::vector<std::uint64_t> aligned_;
};

}  // namespace tactus::wire
