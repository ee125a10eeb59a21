#include "tactus/random.hpp"

#include <Random123/philox.h>

#include "tactus/error.hpp"

namespace tactus {

Random::result_type Random::operator()() {
  if (drawn_++ % 2 == 1) return spare_;
  const auto pair = r123::Philox2x64()({{drawn_ / 2, 0}}, {{key_}});
  spare_ = pair[1];
  return pair[0];
}

// Multiplies instead of dividing, and draws again in the few cases that would be unfair.
std::uint64_t Random::below(std::uint64_t bound) {
  if (bound == 0) throw Error(ErrorCode::usage, "there is no whole number below 0 to draw");
  for (;;) {
    const auto product = static_cast<unsigned __int128>((*this)()) * bound;
    const auto low = static_cast<std::uint64_t>(product);
    if (low >= bound || low >= -bound % bound) return static_cast<std::uint64_t>(product >> 64);
  }
}

}  // namespace tactus
