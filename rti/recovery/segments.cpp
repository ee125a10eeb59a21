#include "rti/recovery/segments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "protocols/check.hpp"
#include "protocols/recovery/cut.hpp"
#include "rti/federation/federation.hpp"
#include "rti/recovery/file.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

constexpr const char* kUnfinished = "unfinished";

[[noreturn]] void refuse(const fs::path& file, const Unreadable& error) {
  throw Mistake(fmt::format("{}: {}", file.string(), error.what()));
}

}  // namespace

class Segments::Reader final : public protocols::Journal::Reader {
 public:
  explicit Reader(std::vector<Segment> segments) : segments_(std::move(segments)) {}

  std::optional<protocols::Entry> next() override {
    for (; index_ < segments_.size(); ++index_, reader_.reset()) {
      const Segment& segment = segments_[index_];
      if (!reader_) reader_.emplace(*segment.file, segment.number, segment.extent.whole);
      try {
        if (auto entry = reader_->next()) return entry;
      } catch (const Unreadable& error) {
        refuse(segment.file->path(), error);
      }
    }
    return std::nullopt;
  }

  // Of the last entry.
  std::size_t index() const { return index_; }
  std::optional<std::uint64_t> boundary() const {
    return reader_ ? reader_->boundary() : std::nullopt;
  }

 private:
  std::vector<Segment> segments_;
  std::size_t index_ = 0;
  std::optional<SegmentReader> reader_;
};

Segments::Segments(fs::path folder, bool writes) : folder_(std::move(folder)) {
  open_all(writes);
  require_whole();
  if (all_.empty() || all_.back().extent.whole > 0) return;
  leftovers_.push_back(all_.back().file->path());
  all_.pop_back();
}

fs::path Segments::path_of(std::uint32_t number) const {
  return folder_ / fmt::format("{:08}.segment", number);
}

// From the newest, as each names the first of those that it has replaced.
void Segments::open_all(bool writes) {
  std::set<std::uint32_t, std::greater<>> numbers;
  for (const fs::path& path : fs::directory_iterator(folder_)) {
    const std::string name = path.filename();
    std::uint32_t number = 0;
    std::from_chars(name.data(), name.data() + name.size(), number);
    if (number > 0 && path == path_of(number)) numbers.insert(number);
    if (name == kUnfinished) leftovers_.push_back(path);
  }
  std::uint32_t wanted = numbers.empty() ? 0 : *numbers.begin();
  for (const std::uint32_t number : numbers) {
    if (number > wanted) leftovers_.push_back(path_of(number));
    if (number != wanted) continue;
    Segment segment{
        std::make_shared<File>(path_of(number), writes ? O_RDWR : O_RDONLY), number, {}};
    try {
      segment.extent = scan_segment(*segment.file, number);
    } catch (const Unreadable& error) {
      refuse(path_of(number), error);
    }
    if (segment.extent.first == 0 || segment.extent.first > number) segment.extent.first = number;
    wanted = segment.extent.first - 1;
    all_.insert(all_.begin(), std::move(segment));
  }
  if (wanted > 0) refuse(path_of(wanted), Unreadable("this part of the journal is missing"));
}

void Segments::require_whole() const {
  if (all_.empty()) return;
  if (all_.back().extent.needed > 0) {
    refuse(path_of(all_.back().number + 1), Unreadable("this part of the journal is missing"));
  }
  for (std::size_t index = 0; index + 1 < all_.size(); ++index) {
    const Segment& segment = all_[index];
    const Segment& next = all_[index + 1];
    if (!segment.extent.ended) {
      refuse(segment.file->path(),
             Unreadable::at(segment.extent.whole, "it breaks off or a checksum fails"));
    }
    if (&next == &all_.back() && !next.extent.ended && next.extent.whole < segment.extent.needed) {
      refuse(next.file->path(), Unreadable::at(next.extent.whole, "a checkpoint is lost"));
    }
  }
}

std::unique_ptr<protocols::Journal::Reader> Segments::read() const {
  return std::make_unique<Reader>(all_);
}

void Segments::sync_folder() const { File(folder_, O_RDONLY).sync(); }

// Stale blocks must be gone for good before new ones are written, or they might follow those.
void Segments::repair() {
  if (std::exchange(repaired_, true)) return;
  for (const fs::path& path : std::exchange(leftovers_, {})) fs::remove(path);
  if (all_.empty()) return add_segment(1);
  sync_folder();
  Segment& last = all_.back();
  last.file->truncate(last.extent.whole);
  last.extent.ended = false;
  durable_ = 0;
  sync();
}

void Segments::add_segment(std::uint32_t number) {
  const std::string head = segment_head(number, number);
  auto file = std::make_shared<File>(path_of(number), O_RDWR | O_CREAT | O_TRUNC);
  file->write(0, head);
  sync_folder();
  all_.push_back({std::move(file), number, {number, head.size()}});
  durable_ = 0;
}

void Segments::append(Block& block) {
  repair();
  Segment& last = all_.back();
  last.file->write(last.extent.whole, block.seal({last.number, last.extent.whole}, durable_));
  last.extent.whole += block.size();
}

void Segments::sync() {
  if (!repaired_ || durable_ == all_.back().extent.whole) return;
  all_.back().file->sync();
  durable_ = all_.back().extent.whole;
}

void Segments::sync_and_vouch() {
  if (!repaired_) return;
  sync();
  Block empty;
  append(empty);
}

void Segments::keep_first(std::uint64_t entries) {
  Reader reader(all_);
  for (std::uint64_t count = 0; count < entries; ++count) {
    if (!reader.next()) return;
  }
  const std::optional<std::uint64_t> end = reader.boundary();
  protocols::check(end || entries == 0, "a journal is kept up to a mark");
  for (const fs::path& path : std::exchange(leftovers_, {})) fs::remove(path);
  for (; all_.size() > (end ? reader.index() + 1 : 0); all_.pop_back()) {
    fs::remove(all_.back().file->path());
    sync_folder();
  }
  if (end) all_.back().extent.whole = *end;
  repaired_ = false;
  repair();
}

void Segments::begin_segment() {
  repair();
  Segment& last = all_.back();
  last.file->write(last.extent.whole, segment_end({last.number, last.extent.whole}, 0));
  last.file->sync();
  add_segment(last.number + 1);
}

// A little is left of each segment, so those of like size are merged and cut again. That keeps the
// files few, and rewrites what has to stay only a logarithmic number of times.
void Segments::cut(const protocols::Cut& cut) {
  repair();
  sync();
  if (all_.size() < 2) return;
  const std::uint64_t needed = cut.saved.empty() ? 0 : durable_;
  replace(1, cut, needed);

  std::size_t count = 1;
  const auto size_before = [&](std::size_t back) { return all_.rbegin()[back].extent.whole; };
  for (std::uint64_t size = size_before(1);
       count + 1 < all_.size() && size_before(count + 1) <= 2 * size;) {
    size += size_before(++count);
  }
  if (count == 1 || cut.saved.empty()) return;
  protocols::Cut wider = cut;
  wider.departed.clear();  // They may have been there in the earlier segments.
  replace(count, wider, needed);
}

// Those before the last.
void Segments::replace(std::size_t count, const protocols::Cut& cut, std::uint64_t needed) {
  const auto end = all_.end() - 1;
  const auto begin = end - static_cast<std::ptrdiff_t>(count);
  Segment fresh{std::make_shared<File>(folder_ / kUnfinished, O_RDWR | O_CREAT | O_TRUNC),
                end[-1].number,
                {begin->extent.first}};
  const auto write = [&](std::string_view bytes) {
    fresh.file->write(fresh.extent.whole, bytes);
    fresh.extent.whole += bytes.size();
  };
  Block block;
  const auto write_block = [&] {
    if (!block.empty()) write(block.seal({fresh.number, fresh.extent.whole}, 0));
    block = {};
  };

  write(segment_head(fresh.number, fresh.extent.first));
  Reader reader({begin, end});
  EntryEncoder encoder;
  protocols::cut_segment(reader, cut, [&](const protocols::Entry& entry) {
    if (block.add(entry, encoder)) write_block();
  });
  write_block();
  fresh.file->write(fresh.extent.whole, segment_end({fresh.number, fresh.extent.whole}, needed));
  fresh.file->sync();
  fresh.file->rename(path_of(fresh.number));
  sync_folder();

  end[-1] = std::move(fresh);
  std::for_each(begin, end - 1, [](const Segment& old) { fs::remove(old.file->path()); });
  all_.erase(begin, end - 1);
}

}  // namespace tactus::rti
