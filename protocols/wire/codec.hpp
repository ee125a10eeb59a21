// Turns messages into the bytes of schemas/wire.capnp, and back.
#pragma once

#include <absl/functional/function_ref.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "protocols/messages/message.hpp"
#include "protocols/wire/sequencer.hpp"

namespace tactus::wire {

class Malformed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr std::size_t kLargestMessage = std::size_t{2} << 30;

// A message is over that limit, or its events for one process are over Cap'n Proto's.
class TooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Header {
  std::uint64_t sequence = 0;
  std::uint64_t acknowledged = 0;
  std::uint64_t session = 0;
};

struct Pulse {
  Beat beat;
  double timeout = 0;  // The heartbeat_timeout, in seconds.
  bool last = false;   // Its sender has ended the line.
  bool deaf = false;   // Its sender has heard nothing for long, and may soon try a new connection.
};

// A part of an encoded message.
struct Piece {
  std::string_view bytes;
  std::uint64_t whole = 0;
};

// It holds one of the three.
struct Frame {
  Header header;
  std::optional<protocols::Message> message{};
  std::optional<Pulse> pulse{};
  std::optional<Piece> piece{};  // Valid as long as the bytes that were read.
};

struct Numbered {
  std::uint64_t sequence = 0;
  protocols::Message message;
};

// Keeps its buffers from one message to the next.
class Codec {
 public:
  using Allocate = absl::FunctionRef<void*(std::size_t)>;

  // Writes into the buffer that `allocate` returns for the size that it is given. Throws TooLarge.
  void encode(const Header& header, const protocols::Message& message, Allocate allocate);
  void encode(const Header& header, const Pulse& pulse, Allocate allocate);
  void encode(const Header& header, const Piece& piece, Allocate allocate);
  void encode(std::uint64_t sequence, const protocols::Message& message, Allocate allocate) {
    encode(Header{sequence}, message, allocate);
  }

  // Reads all of a frame before it returns any. Throws Malformed.
  Frame read(std::string_view bytes);
  // The same for one that must hold a message.
  Numbered decode(std::string_view bytes);

 private:
  template <class Pack>
  void write(const Header& header, Allocate allocate, Pack pack);

  std::vector<std::uint64_t> arena_;
  std::vector<std::uint64_t> aligned_;
};

}  // namespace tactus::wire
