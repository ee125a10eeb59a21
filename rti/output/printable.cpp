#include "rti/output/printable.hpp"

#include <absl/strings/ascii.h>

namespace tactus::rti {

std::string printable(std::string text) {
  std::size_t kept = 0;
  const auto is_in = [&](std::size_t place, unsigned char least, unsigned char most) {
    return place < text.size() && static_cast<unsigned char>(text[place]) >= least &&
           static_cast<unsigned char>(text[place]) <= most;
  };
  for (std::size_t place = 0; place < text.size(); ++place) {
    const char each = text[place];
    if (each == '\x1b' && is_in(place + 1, '[', '[')) {  // Such as a colour.
      for (++place; is_in(place + 1, ' ', '?');) ++place;
      if (is_in(place + 1, '@', '~')) ++place;
    } else if (kept > 0 && text[kept - 1] == '\xc2' && is_in(place, 0x80, 0x9f)) {
      --kept;  // The controls from U+0080 on.
    } else if (!absl::ascii_iscntrl(each) || each == '\t' || each == '\n') {
      text[kept++] = each;
    }
  }
  text.resize(kept);
  return text;
}

}  // namespace tactus::rti
