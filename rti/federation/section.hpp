// A checked view of one table. A value that is wrong is reported, and then reads as absent.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/time/resolution.hpp"
#include "rti/federation/keys.hpp"
#include "rti/federation/mistakes.hpp"
#include "rti/federation/setting.hpp"

namespace tactus::rti {

class Section {
 public:
  // `table` is null if the file has none. `label` names it in messages: `federate "tank"`.
  Section(const Setting* table, std::string label, Mistakes& mistakes);

  // Reports each key that a table of this kind does not take.
  void check_keys(Table kind);

  // A view of a table within this one.
  Section inner(const Setting& table, std::string label) const {
    return {&table, std::move(label), mistakes_};
  }

  const std::string& label() const { return label_; }
  const Setting* find(std::string_view key) const;
  // Whether the key is there, or else a reported key seems meant for it.
  bool attempted(const std::string& key) const;

  const Setting* table(std::string_view key) const;
  std::optional<std::string> text(std::string_view key) const;
  // Both after `check_keys`, since the key's definition has its choices or its range.
  std::optional<std::string> choice(std::string_view key) const;
  std::optional<std::uint64_t> integer(std::string_view key) const;
  // One text or a list of them. `example` is one, for a message.
  std::vector<const Setting*> texts(std::string_view key, std::string_view example) const;
  std::optional<bool> boolean(std::string_view key) const;
  // Finite, and not negative. `wanted` words that for a message.
  std::optional<double> number(std::string_view key, std::string_view wanted) const;
  std::optional<protocols::Decimal> seconds(std::string_view key) const;
  // With no resolution, because the file's is wrong, only the form of the time is checked.
  std::optional<protocols::Ticks> ticks(
      std::string_view key, const std::optional<protocols::Resolution>& resolution) const;
  // For a time that was worked out from `setting`.
  std::optional<protocols::Ticks> ticks(
      const Setting& setting, protocols::Decimal time,
      const std::optional<protocols::Resolution>& resolution) const;
  // A time of at least one tick, or else 0.
  protocols::Ticks period(std::string_view key,
                          const std::optional<protocols::Resolution>& resolution) const;

  // Reports `"KEY" in LABEL must be WANTED, but is FOUND.`
  void want(const Setting& setting, std::string_view wanted) const;
  // Reports `"KEY" in LABEL: CAUSE.`
  void reject(const Setting& setting, std::string_view cause) const;
  void report(const Place& place, const std::string& cause) const { mistakes_.add(place, cause); }

 private:
  void report_unknown(const Setting& setting, Table kind);
  std::string subject(const Setting& setting) const;

  const Setting* table_;
  std::string label_;
  Mistakes& mistakes_;
  Table kind_ = Table::top;
  std::set<std::string> suggested_;
};

}  // namespace tactus::rti
