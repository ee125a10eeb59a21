#include "rti/federation/timeline.hpp"

#include <fmt/core.h>

namespace tactus::rti {
namespace {

using protocols::Ticks;

// No time has a minus sign after four digits.
bool meant_as_date(const Setting& setting) {
  return setting.type == Setting::Type::date ||
         (setting.type == Setting::Type::text &&
          setting.text.find_first_not_of("0123456789") == 4 && setting.text[4] == '-');
}

std::optional<Date> read_date(const Section& section, const Setting& setting, int default_offset) {
  const auto date = Date::parse(setting.text, default_offset);
  if (!date)
    section.want(
        setting,
        R"(a time such as "10 min", or a date such as 2030-06-21 or 2030-06-21T08:00:00Z)");
  return date;
}

}  // namespace

Timeline Timeline::read(const Section& federation,
                        const std::optional<protocols::Resolution>& resolution) {
  Timeline timeline{resolution};
  const Setting* start = federation.find("start");
  if (start == nullptr) {
    timeline.start_known = !federation.attempted("start");
  } else if (meant_as_date(*start)) {
    timeline.date = read_date(federation, *start, 0);
    timeline.start_known = timeline.date.has_value();
  } else {
    const auto time = federation.ticks("start", resolution);
    timeline.start = time.value_or(Ticks{0});
    timeline.start_known = time.has_value();
  }
  return timeline;
}

std::optional<Ticks> Timeline::instant(const Section& section, std::string_view key) const {
  const Setting* setting = section.find(key);
  if (setting == nullptr) return std::nullopt;
  const auto too_early = [&](const std::string& given, const std::string& first) {
    section.reject(*setting, fmt::format("{} is before the start, {}", given, first));
    return std::nullopt;
  };
  if (!meant_as_date(*setting)) {
    const auto time = section.ticks(key, resolution);
    if (!time || *time >= start) return time;
    return too_early(resolution->text(*time), resolution->text(start));
  }
  const auto given = read_date(section, *setting, date ? date->offset : 0);
  if (!given || !start_known) return std::nullopt;
  if (!date) {
    section.reject(*setting, "it can be a date only if [federation] start is one");
    return std::nullopt;
  }
  const auto time = given->since(*date);
  if (!time) return too_early(given->text(), date->text());
  return section.ticks(*setting, *time, resolution);
}

}  // namespace tactus::rti
