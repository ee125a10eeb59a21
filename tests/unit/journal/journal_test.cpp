#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "rti/federation/federation.hpp"
#include "rti/recovery/framing.hpp"
#include "rti/recovery/journal_files.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;
namespace entry = protocols::entry;
using protocols::Ticks;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Mode = JournalFiles::Mode;

entry::Mark mark(std::int64_t time) { return {Ticks{time}, false, {}}; }

std::vector<std::int64_t> marks_of(protocols::Journal::Reader& reader) {
  std::vector<std::int64_t> times;
  while (const auto each = reader.next()) {
    if (const auto* found = std::get_if<entry::Mark>(&*each))
      times.push_back(count(found->decided));
  }
  return times;
}

// Three blocks, of which the last says that the first is durable.
struct Segment {
  Segment() {
    EntryEncoder encoder;
    for (const int time : {1, 2, 3}) {
      Block block;
      block.add(mark(time), encoder);
      bytes += block.seal({7, bytes.size()}, time == 3 ? ends[1] : 0);
      ends.push_back(bytes.size());
    }
  }
  std::uint64_t end_before(std::uint64_t offset) const {
    return offset < ends[0] ? 0 : *--std::ranges::upper_bound(ends, offset);
  }

  std::string bytes = segment_head(7, 7);
  std::vector<std::uint64_t> ends{bytes.size()};
};

TEST(Framing, ATearAtAnyByteLeavesTheBlocksBeforeIt) {
  const Segment segment;
  for (std::size_t size = 0; size <= segment.bytes.size(); ++size) {
    for (const std::size_t garbage : {0, 500}) {
      const std::string torn = segment.bytes.substr(0, size) + std::string(garbage, '\xa5');
      if (size < segment.bytes.size() && segment.bytes[size] == '\xa5') continue;
      EXPECT_EQ(scan_segment(BytesInMemory(torn), 7).whole, segment.end_before(size));
    }
  }
}

TEST(Framing, AFlippedBitIsDamageOnlyInWhatHadBeenDurable) {
  const Segment segment;
  for (std::size_t offset = 0; offset < segment.bytes.size(); ++offset) {
    std::string bytes = segment.bytes;
    bytes[offset] ^= 4;
    const auto scan = [&] { return scan_segment(BytesInMemory(bytes), 7); };
    if (offset >= segment.ends[1]) {
      EXPECT_EQ(scan().whole, segment.end_before(offset));
    } else {
      EXPECT_THAT(scan, ThrowsMessage<Unreadable>(HasSubstr(
                            "at byte " + std::to_string(segment.end_before(offset)) + ":")));
    }
  }
}

TEST(Framing, TheBlocksOfAnotherSegmentDoNotCount) {
  const std::string stale = segment_head(8, 8) + Segment().bytes.substr(32);
  EXPECT_EQ(scan_segment(BytesInMemory(stale), 8).whole, 32);
}

class Files : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = fs::temp_directory_path() / "tactus-test-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    run_ = pattern;
  }
  void TearDown() override { fs::remove_all(run_); }

  const fs::path& run() const { return run_; }
  fs::path segment(int number) const {
    return run_ / "journal" / ("0000000" + std::to_string(number) + ".segment");
  }
  std::vector<std::int64_t> marks() const {
    return marks_of(*JournalFiles(run_, Mode::read).read());
  }
  void expect_refusal(const std::string& phrase) const {
    EXPECT_THAT([&] { marks(); }, ThrowsMessage<Mistake>(HasSubstr(phrase)));
  }

  // Marks 1 and 2, each in its own segment.
  void write(bool cuts) const {
    JournalFiles journal(run_, Mode::create);
    journal.append(mark(1));
    journal.flush();
    journal.begin_segment();
    journal.append(mark(2));
    if (cuts) journal.cut({{0}, {}, {}, false});
    journal.finish_writing();
  }

 private:
  fs::path run_;
};

TEST_F(Files, AReaderGetsAllThatCameBeforeItAndNoMore) {
  JournalFiles journal(run(), Mode::create);
  journal.flush();
  for (int time = 0; time < 2000; ++time) journal.append(mark(time));
  const auto reader = journal.read();
  journal.append(mark(-1));
  journal.finish_writing();
  EXPECT_EQ(marks_of(*reader).size(), 2000);
}

TEST_F(Files, ATornNewestSegmentIsDroppedAndWritingGoesOn) {
  write(false);
  fs::resize_file(segment(2), 10);
  EXPECT_THAT(marks(), ElementsAre(1));
  {
    JournalFiles journal(run(), Mode::write);
    journal.append(mark(3));
    journal.finish_writing();
  }
  EXPECT_THAT(marks(), ElementsAre(1, 3));
}

TEST_F(Files, KeepingTheFirstEntriesReachesIntoEarlierSegments) {
  write(false);
  {
    JournalFiles journal(run(), Mode::write);
    journal.keep_first(1);
    journal.append(mark(3));
    journal.finish_writing();
  }
  EXPECT_THAT(marks(), ElementsAre(1, 3));
}

TEST_F(Files, AnEarlierSegmentMustBeWhole) {
  write(false);
  fs::resize_file(segment(1), 32);
  expect_refusal("00000001.segment: the journal is damaged at byte 32");
  fs::remove(segment(1));
  expect_refusal("00000001.segment: this part of the journal is missing");
}

TEST_F(Files, SoMustTheCheckpointsForWhichItWasCut) {
  write(true);
  EXPECT_THAT(marks(), ElementsAre(1, 2));
  fs::resize_file(segment(2), 40);
  expect_refusal("00000002.segment: the journal is damaged at byte 32: a checkpoint is lost");
  fs::remove(segment(2));
  expect_refusal("00000002.segment: this part of the journal is missing");
}

TEST_F(Files, ASegmentThatAMergeDidNotGetToRemoveIsIgnored) {
  write(true);
  fs::copy(segment(1), run() / "old");
  {
    JournalFiles journal(run(), Mode::write);
    journal.begin_segment();
    journal.append(mark(3));
    journal.cut({{0}, {}, {}, false});
    journal.finish_writing();
  }
  ASSERT_FALSE(fs::exists(segment(1)));
  fs::rename(run() / "old", segment(1));
  EXPECT_THAT(marks(), ElementsAre(2, 3));
}

}  // namespace
}  // namespace tactus::rti
