#include "protocols/engine/digest.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>
#include <bit>

namespace tactus::protocols {
namespace {

static_assert(std::endian::native == std::endian::little, "payloads and hashes are little-endian");

template <class... Words>
std::uint64_t hash_words(Words... words) {
  const std::array<std::uint64_t, sizeof...(words)> all{static_cast<std::uint64_t>(words)...};
  return XXH3_64bits(all.data(), sizeof all);
}

std::uint64_t hash_kind(std::string_view federate, std::string_view entity_type) {
  return hash_bytes(entity_type, hash_bytes(federate, 0));
}

}  // namespace

std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

std::uint64_t hash_payload(PayloadView payload) {
  return hash_bytes(payload.bytes, static_cast<std::uint64_t>(payload.type));
}

std::uint64_t stream_key(std::uint64_t seed, std::string_view federate,
                         std::string_view entity_type, std::uint64_t number) {
  return hash_words(seed, hash_kind(federate, entity_type), number);
}

EventHasher::EventHasher(const Start& start) {
  for (const Kind& kind : start.kinds) kinds_.push_back(hash_kind(kind.federate, kind.entity_type));
  for (const std::string& input : start.inputs) inputs_.push_back(hash_bytes(input, 0));
}

std::uint64_t EventHasher::operator()(Id receiver, std::uint64_t position,
                                      const Event& event) const {
  return hash_words(kinds_[receiver.kind], receiver.number, position, event.tag.time,
                    event.tag.microstep, kinds_[event.sender.kind], event.sender.number,
                    inputs_[event.input], hash_payload(event.payload()));
}

}  // namespace tactus::protocols
