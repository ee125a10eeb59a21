// The journal. The input is read as a segment, and also as entries whose checksums were right.
#include "protocols/check.hpp"
#include "protocols/recovery/catch_up.hpp"
#include "protocols/recovery/cut.hpp"
#include "protocols/recovery/past.hpp"
#include "protocols/wire/codec.hpp"
#include "rti/recovery/framing.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {
namespace {

using namespace protocols;

class ListReader final : public Journal::Reader {
 public:
  explicit ListReader(std::span<const Entry> entries) : entries_(entries) {}

  std::optional<Entry> next() override {
    if (read_ == entries_.size()) return {};
    return entries_[read_++];
  }

 private:
  std::span<const Entry> entries_;
  std::size_t read_ = 0;
};

std::string segment_of(const std::vector<Entry>& entries) {
  rti::EntryEncoder encoder;
  std::string bytes = rti::segment_head(1, 1);
  for (const Entry& entry : entries) {
    rti::Block block;
    block.add(entry, encoder);
    bytes += block.seal({1, bytes.size()}, bytes.size());
  }
  return bytes;
}

std::size_t count_entries(std::string_view segment) {
  const rti::BytesInMemory bytes(segment);
  const rti::Extent extent = rti::scan_segment(bytes, 1);
  expect(extent.whole <= segment.size(), "what is whole is there");
  rti::SegmentReader reader(bytes, 1, extent.whole);
  std::size_t count = 0;
  while (reader.next()) ++count;
  return count;
}

std::vector<Entry> sound_entries(std::string_view input) {
  std::vector<std::uint64_t> words(input.size() / 8);
  input.copy(reinterpret_cast<char*>(words.data()), words.size() * 8);
  std::vector<Entry> entries;
  try {
    for (std::span<const std::uint64_t> unread = words; !unread.empty();)
      entries.push_back(rti::take_entry(unread));
  } catch (const wire::Malformed&) {
    return entries;
  }
  return entries;
}

void recover_from(const std::vector<Entry>& entries) try {
  ListReader whole(entries);
  Past past = survey(whole);
  expect(past.entries <= entries.size(), "the past is a part of the journal");
  ListReader segment(entries);
  cut_segment(segment, {.saved = {0}, .remembered = {0}}, [](const Entry&) {});
  const Tag known = after_instant(past.mark.decided);
  CatchUp catch_up({.rank = 1, .saved = past.members[1].last_saved, .known = known, .goal = known},
                   std::make_unique<ListReader>(entries));
  for (std::size_t recaps = 0; !catch_up.is_over(); ++recaps) {
    expect(recaps <= entries.size() + 1, "catching up ends");
    catch_up.next();
  }
} catch (const Difference& difference) {
  expect(difference.rank == 1, "a difference is that of the process that catches up");
} catch (const BrokenInvariant&) {
  expect(!entries.empty(), "an empty journal breaks no rule");
}

}  // namespace

void try_input(std::string_view input) {
  try {
    count_entries(input);
  } catch (const rti::Unreadable& error) {
    expect(*error.what() != 0, "a refusal has a cause");
  }
  const std::vector<Entry> entries = sound_entries(input);
  if (entries.empty()) return;
  const std::string segment = segment_of(entries);
  expect(count_entries(segment) == entries.size(), "all that is written is read");
  expect(count_entries(segment.substr(0, input.size() % segment.size())) < entries.size(),
         "a torn tail is left out");
  recover_from(entries);
}

std::vector<std::string> seeds() {
  const Tag tag{Ticks{2}, 0};
  const auto sent = [&](Rank from) {
    return entry::Sent{from,
                       {{1 - from, tag, {{.tag = tag, .size = 1}}, "x", {{Ticks{1}, 0}}}},
                       {{Ticks{1}, 0, 0, 2.5}},
                       {Ticks{1}}};
  };
  const entry::Mark mark{Ticks{3}, false, {tag, tag}};
  const std::vector<std::vector<Entry>> journals{
      {entry::Opened{"/", "[stop]"}, entry::Started{}, entry::Dropped{}, mark},
      {sent(0), mark},
      {sent(1), entry::Mark{Ticks{0}, true}, sent(1), mark},
      {entry::Saved{1, Ticks{1}, true}, entry::Mark{Ticks{1}}, sent(0), mark}};
  std::vector<std::string> all;
  for (const std::vector<Entry>& entries : journals) {
    const std::string segment = segment_of(entries);
    all.push_back(segment + rti::segment_end({1, segment.size()}, 0));
    all.emplace_back();
    for (const Entry& entry : entries) rti::EntryEncoder().append(all.back(), entry);
  }
  return all;
}

}  // namespace tactus::fuzz
