#include "rti/recovery/entry_codec.hpp"

#include <algorithm>

#include "protocols/wire/fields.hpp"
// The line above prepares Cap'n Proto for this one.
#include <schemas/journal.capnp.h>

namespace tactus::rti {
namespace {

namespace entry = protocols::entry;
using protocols::Ticks;
using schema::get;
using schema::get_all;
using schema::put_all;

constexpr std::size_t kLargestArena = std::size_t{1} << 17;

struct Packer {
  schema::Entry::Builder to;

  void operator()(const entry::Opened& from) {
    auto opened = to.initOpened();
    opened.setFolder(schema::text(from.folder));
    opened.setText(schema::text(from.text));
  }
  void operator()(const entry::Started& from) {
    auto started = to.initStarted();
    put(started.initDeclaration(), from.declaration);
    put(started.initStart(), from.start);
  }
  void operator()(const entry::Sent& from) {
    auto sent = to.initSent();
    sent.setRank(from.rank);
    if (!from.batches.empty()) put_all(sent.initBatches(from.batches.size()), from.batches);
    if (!from.changes.empty()) put_all(sent.initChanges(from.changes.size()), from.changes);
    if (from.instants.empty()) return;
    auto instants = sent.initInstants(from.instants.size());
    for (unsigned index = 0; index < instants.size(); ++index) {
      instants.set(index, count(from.instants[index]));
    }
  }
  void operator()(const entry::Mark& from) {
    auto mark = to.initMark();
    mark.setDecided(count(from.decided));
    mark.setRewinds(from.rewinds);
    put_all(mark.initHorizons(from.horizons.size()), from.horizons);
  }
  void operator()(const entry::Saved& from) {
    auto saved = to.initSaved();
    saved.setRank(from.rank);
    saved.setTime(count(from.time));
    saved.setCuts(from.cuts);
    put(saved.initCheckpoint(), from.checkpoint);
  }
  void operator()(const entry::Dropped& from) { to.setDropped(from.rank); }
};

protocols::Entry unpack(schema::Entry::Reader from) {
  switch (from.which()) {
    case schema::Entry::OPENED:
      return entry::Opened{get(from.getOpened().getFolder()), get(from.getOpened().getText())};
    case schema::Entry::STARTED:
      return entry::Started{get(from.getStarted().getDeclaration()),
                            get(from.getStarted().getStart())};
    case schema::Entry::SENT: {
      const auto sent = from.getSent();
      std::vector<Ticks> instants;
      for (const auto time : sent.getInstants()) instants.push_back(Ticks{time});
      return entry::Sent{sent.getRank(), get_all(sent.getBatches()), get_all(sent.getChanges()),
                         std::move(instants)};
    }
    case schema::Entry::MARK: {
      const auto mark = from.getMark();
      return entry::Mark{Ticks{mark.getDecided()}, mark.getRewinds(), get_all(mark.getHorizons())};
    }
    case schema::Entry::SAVED: {
      const auto saved = from.getSaved();
      return entry::Saved{saved.getRank(), Ticks{saved.getTime()}, saved.getCuts(),
                          get(saved.getCheckpoint())};
    }
    case schema::Entry::DROPPED:
      return entry::Dropped{from.getDropped()};
    case schema::Entry::INVALID:
      break;
  }
  throw wire::Malformed("it is of no known type");
}

class Appender final : public kj::OutputStream {
 public:
  explicit Appender(std::string& bytes) : bytes_(bytes) {}
  using kj::OutputStream::write;
  void write(const void* data, std::size_t size) override {
    bytes_.append(static_cast<const char*>(data), size);
  }

 private:
  std::string& bytes_;
};

}  // namespace

void EntryEncoder::append(std::string& bytes, const protocols::Entry& entry) {
  const std::size_t before = bytes.size();
  {
    // The builder needs its first segment zeroed, and leaves it so.
    capnp::MallocMessageBuilder builder(
        kj::arrayPtr(reinterpret_cast<capnp::word*>(arena_.data()), arena_.size()));
    std::visit(Packer{builder.initRoot<schema::Entry>()}, entry);
    Appender stream(bytes);
    capnp::writeMessage(stream, builder);
  }
  const std::size_t words = (bytes.size() - before) / sizeof(capnp::word);
  if (words > arena_.size()) arena_.resize(std::min(2 * words, kLargestArena));
}

protocols::Entry take_entry(std::span<const std::uint64_t>& words) {
  const auto* start = reinterpret_cast<const capnp::word*>(words.data());
  try {
    // Each field is read once, so an entry that takes more reading than this is a hoax.
    const capnp::ReaderOptions limits{.traversalLimitInWords = 2 * words.size() + 64};
    capnp::FlatArrayMessageReader reader(kj::arrayPtr(start, words.size()), limits);
    words = words.subspan(reader.getEnd() - start);
    return unpack(reader.getRoot<schema::Entry>());
  } catch (const kj::Exception& error) {
    throw wire::Malformed(error.getDescription().cStr());
  }
}

}  // namespace tactus::rti
