#include "rti/output/recorder.hpp"

#include <algorithm>
#include <iterator>

#include "rti/output/database.hpp"

namespace tactus::rti {

using protocols::Ticks;

Recorder::Recorder(Database& database, std::vector<Series> series)
    : database_(database), series_(std::move(series)) {
  std::int64_t number = 0;
  for (const Series& each : series_) {
    numbers_.resize(std::max<std::size_t>(numbers_.size(), each.slot + 1));
    numbers_[each.slot] = ++number;
    database_.add(number, each);
  }
}

template <class Item>
bool Recorder::is_wanted(const Item& item) const {
  if (item.slot >= numbers_.size() || numbers_[item.slot] == 0) return false;
  const auto& instances = series_[numbers_[item.slot] - 1].instances;
  return instances.empty() || instances.contains(item.instance);
}

void Recorder::add(protocols::Committed& committed) {
  std::vector<protocols::Change> changes;
  std::ranges::copy_if(committed.changes, std::back_inserter(changes),
                       [this](const auto& change) { return is_wanted(change); });
  changes_.add(std::move(changes));
  std::erase_if(committed.publications, [this](const auto& each) { return !is_wanted(each); });
  publications_.add(std::move(committed.publications));
}

template <class Item>
void Recorder::write(protocols::Merger<Item>& merger, std::vector<Item>& room, Ticks time) {
  room.clear();
  order_.clear();
  merger.take(time, [&](Item& item) {
    order_.emplace_back(numbers_[item.slot], item.instance, room.size());
    room.push_back(std::move(item));
  });
  std::ranges::sort(order_);
  for (const auto& [series, instance, place] : order_) database_.add(series, room[place]);
}

void Recorder::write_through(Ticks time) {
  for (Ticks next{}; (next = std::min(changes_.next(), publications_.next())) <= time;) {
    write(changes_, instant_changes_, next);
    write(publications_, instant_publications_, next);
  }
}

void Recorder::commit(Ticks time) { database_.commit(time); }

}  // namespace tactus::rti
