// Writes what [record] names, once the run is known to reach it, in an order that every protocol
// shares.
#pragma once

#include <tuple>
#include <vector>

#include "protocols/messages/running.hpp"
#include "protocols/monitor/merger.hpp"
#include "rti/output/series.hpp"

namespace tactus::rti {

class Database;

// All throw if the database cannot be written.
class Recorder {
 public:
  Recorder(Database& database, std::vector<Series> series);

  // Takes the publications out.
  void add(protocols::Committed& committed);
  // All up to `time` must have been added.
  void write_through(protocols::Ticks time);
  // Lets readers see what has been written.
  void commit(protocols::Ticks time);

 private:
  template <class Item>
  bool is_wanted(const Item& item) const;
  template <class Item>
  void write(protocols::Merger<Item>& merger, std::vector<Item>& room, protocols::Ticks time);

  Database& database_;
  std::vector<Series> series_;
  std::vector<std::int64_t> numbers_;  // By slot: 1 for the first series, and 0 for none.
  protocols::Merger<protocols::Change> changes_;
  protocols::Merger<protocols::Publication> publications_;
  std::vector<protocols::Change> instant_changes_;
  std::vector<protocols::Publication> instant_publications_;
  std::vector<std::tuple<std::int64_t, std::uint64_t, std::size_t>> order_;  // Of either.
};

}  // namespace tactus::rti
