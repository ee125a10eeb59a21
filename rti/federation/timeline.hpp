// Reads [federation] start, and the instants that are measured against it.
#pragma once

#include <optional>
#include <string_view>

#include "rti/federation/date.hpp"
#include "rti/federation/section.hpp"

namespace tactus::rti {

struct Timeline {
  std::optional<protocols::Resolution> resolution;  // Absent if the file's is wrong.
  protocols::Ticks start{0};
  std::optional<Date> date{};  // Of time 0.
  bool start_known = true;     // Else a mistake has hidden it.

  static Timeline read(const Section& federation,
                       const std::optional<protocols::Resolution>& resolution);

  // A time or a date that is not before the start.
  std::optional<protocols::Ticks> instant(const Section& section, std::string_view key) const;
};

}  // namespace tactus::rti
