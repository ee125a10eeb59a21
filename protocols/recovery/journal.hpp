// What a run writes down so that a federate, or the whole run, can be brought back.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "protocols/messages/joining.hpp"
#include "protocols/messages/recovery.hpp"

namespace tactus::protocols {

namespace entry {

// A run begins or is resumed.
struct Opened {
  std::string folder;  // Of the federation file.
  std::string text;
};

struct Started {
  Declaration declaration;
  Start start;
};

// Of one request. The batches name their calls.
struct Sent {
  Rank rank = 0;
  std::vector<Batch> batches;
  std::vector<Change> changes;
  std::vector<Ticks> instants;
};

// All that calls up to this instant have sent and set comes before it, and stands.
struct Mark {
  Ticks decided = kBeforeTime;
  bool rewinds = false;  // What later calls have sent and set before it is void.
  std::vector<Tag>
      horizons;  // By rank: how far each had been let go. Only after a crash or the end.
};

struct Saved {
  Rank rank = 0;
  Ticks time{};
  bool cuts = false;  // What the process needs to get this far may be gone.
  Checkpoint checkpoint;
};

// The run goes on without an optional federate.
struct Dropped {
  Rank rank = 0;
};

}  // namespace entry

using Entry = std::variant<entry::Opened, entry::Started, entry::Sent, entry::Mark, entry::Saved,
                           entry::Dropped>;

// What a segment need no longer hold.
struct Cut {
  std::set<Rank> saved;                // At its end.
  std::set<Rank> departed;             // Before it began.
  std::set<std::uint32_t> remembered;  // The slots whose earlier values matter.
  bool needs_instants = false;
};

// A list of entries, in segments. A power cut may take any tail of it.
class Journal {
 public:
  class Reader {
   public:
    virtual ~Reader() = default;
    virtual std::optional<Entry> next() = 0;
  };

  virtual void append(const Entry& entry) = 0;
  // Starts to make the entries so far outlast a power cut.
  virtual void flush() = 0;
  // Yields the entries so far, and none that follow. No cut is asked for while a reader is in use.
  virtual std::unique_ptr<Reader> read() = 0;
  virtual void keep_first(std::uint64_t entries) = 0;

  virtual void begin_segment() = 0;
  // Once the entries so far would outlast a power cut, passes the segment before the last through
  // `cut_segment`, and replaces it in one step.
  virtual void cut(Cut cut) = 0;

 protected:
  ~Journal() = default;
};

}  // namespace tactus::protocols
