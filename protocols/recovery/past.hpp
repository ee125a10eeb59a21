// What a journal says of the run that wrote it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "protocols/monitor/monitor.hpp"
#include "protocols/recovery/journal.hpp"

namespace tactus::protocols {

struct Past {
  struct Member {
    std::optional<entry::Started> started;
    bool dropped = false;
    // The times of its last checkpoint, and of the first from which the journal is whole.
    // kBeforeTime stands for its start-up.
    Ticks last_saved = kBeforeTime;
    Ticks whole_from = kBeforeTime;
  };

  entry::Opened opened;  // The last.
  entry::Mark mark;
  std::uint64_t entries = 0;  // Up to and with the mark.
  std::map<Rank, Member> members;
};

// Up to the last mark that is not after `most`.
Past survey(Journal::Reader& reader, Ticks most = kEndOfTime);

// Makes void all that the journal holds of later instants than the past's mark.
void rewind(Journal& journal, Past& past);

// Shows a new monitor the attributes' history, from a journal that has been rewound.
void recall(Journal::Reader& reader, Monitor& monitor);

}  // namespace tactus::protocols
