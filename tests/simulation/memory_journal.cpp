#include "tests/simulation/memory_journal.hpp"

#include <algorithm>
#include <utility>

#include "protocols/recovery/cut.hpp"
#include "rti/recovery/framing.hpp"
#include "tests/simulation/violation.hpp"

namespace tactus::simulation {
namespace {

using protocols::Entry;

class Cursor final : public protocols::Journal::Reader {
 public:
  Cursor(MemoryJournal::Entries entries, std::shared_ptr<bool> share)
      : entries_(std::move(entries)), share_(std::move(share)) {}

  std::optional<Entry> next() override {
    return read_ < entries_.size() ? std::optional(*entries_[read_++]) : std::nullopt;
  }

 private:
  MemoryJournal::Entries entries_;
  std::shared_ptr<bool> share_;
  std::size_t read_ = 0;
};

}  // namespace

void MemoryJournal::append(const Entry& entry) {
  entries_.push_back(std::make_shared<const Entry>(entry));
}

std::unique_ptr<protocols::Journal::Reader> MemoryJournal::read() {
  if (dice_.percent(70)) finish_cut();
  return std::make_unique<Cursor>(entries_, readers_);
}

void MemoryJournal::keep_first(std::uint64_t entries) {
  require(entries <= entries_.size(), "a journal is rewound to an entry that it has");
  entries_.resize(entries);
  while (segments_.size() > 1 && segments_.back() >= entries) segments_.pop_back();
  durable_ = std::min(durable_, entries_.size());
}

void MemoryJournal::begin_segment() {
  finish_cut();
  segments_.push_back(entries_.size());
}

void MemoryJournal::cut(protocols::Cut cut) {
  require(readers_.use_count() == 1, "no cut is asked for while a reader is in use");
  require(segments_.size() > 1 && !cut_, "a cut follows the beginning of a segment");
  cut_ = std::move(cut);
  durable_after_cut_ = entries_.size();
}

// Earlier segments may be merged with the one that has been cut, and go through it again.
void MemoryJournal::finish_cut() {
  if (!cut_) return;
  protocols::Cut cut = *std::exchange(cut_, {});
  durable_ = durable_after_cut_;
  pass_through(cut);
  if (segments_.size() < 3 || dice_.percent(50)) return;
  sightings_.note("segments merged");
  segments_.erase(segments_.begin() + 1 + dice_.below(segments_.size() - 2), segments_.end() - 1);
  cut.departed.clear();
  pass_through(cut);
}

void MemoryJournal::pass_through(const protocols::Cut& cut) {
  const auto first = entries_.begin() + segments_[segments_.size() - 2];
  const auto last = entries_.begin() + segments_.back();
  Cursor segment(Entries(first, last), nullptr);
  Entries kept;
  cut_segment(segment, cut,
              [&](const Entry& entry) { kept.push_back(std::make_shared<const Entry>(entry)); });
  const std::size_t before = last - first;
  sightings_.note("journal cut", kept.size() < before);
  durable_ = durable_ - before + kept.size();
  segments_.back() = segments_.back() - before + kept.size();
  entries_.insert(entries_.erase(first, last), kept.begin(), kept.end());
}

void MemoryJournal::abandon(bool power_cut) {
  if (dice_.percent(50)) finish_cut();
  sightings_.note("cut never made", std::exchange(cut_, {}).has_value());
  if (!power_cut) return;
  const std::size_t before = entries_.size();
  tear();
  sightings_.note("tail lost", entries_.size() < before);
}

// What is not durable goes through the real format. From some byte on it is missing, or has a hole.
void MemoryJournal::tear() {
  std::string bytes = rti::segment_head(1, 1);
  const std::size_t head = bytes.size();
  rti::EntryEncoder encoder;
  rti::Block block;
  for (std::size_t index = durable_; index < entries_.size(); ++index) {
    if (!block.add(*entries_[index], encoder) && index + 1 < entries_.size()) continue;
    bytes += block.seal({1, bytes.size()}, head);
    block = rti::Block();
  }
  const std::size_t most = dice_.one_of<std::size_t>({100, 2000, bytes.size()});
  const std::size_t from = bytes.size() - dice_.below(std::min(most, bytes.size() - head) + 1);
  if (dice_.percent(50)) bytes.resize(from);
  const std::size_t hole = std::min<std::size_t>(bytes.size() - from, dice_.between(1, 512));
  bytes.replace(from, hole, hole, static_cast<char>(dice_.one_of({0, 0x5a})));
  sightings_.note("hole in the tail", hole > 0);

  const rti::BytesInMemory torn(bytes);
  rti::SegmentReader reader(torn, 1, rti::scan_segment(torn, 1).whole);
  std::size_t kept = durable_;
  while (std::optional<Entry> entry = reader.next()) {
    require(kept < entries_.size() && entry->index() == entries_[kept]->index(),
            "what is left of a torn journal is a beginning of it");
    entries_[kept++] = std::make_shared<const Entry>(std::move(*entry));
  }
  keep_first(kept);
}

}  // namespace tactus::simulation
