// Writes what the RTI sees of each process in the Trace Event format, which Perfetto opens.
#pragma once

#include <fmt/format.h>

#include <cstdio>
#include <deque>
#include <filesystem>
#include <map>
#include <memory>

#include "protocols/messages/running.hpp"
#include "rti/federation/roster.hpp"

namespace tactus::rti {

// A file that a kill has cut short can still be opened.
class TimeTrace {
 public:
  using Seconds = protocols::Seconds;

  // Throws std::runtime_error.
  TimeTrace(const std::filesystem::path& file, const Roster& roster, Seconds now);

  void note_request(Rank rank, const protocols::Request& request, Seconds now);
  void note_grant(Rank rank, const protocols::Grant& grant, Seconds now);
  // Returns a warning if the trace is not whole.
  std::optional<std::string> close(Seconds now);

 private:
  using Microseconds = std::int64_t;

  struct Track {
    Microseconds since = 0;
    const char* doing = "starting";
    protocols::Effort effort{};
    std::map<Rank, std::deque<std::uint64_t>> flows{};  // Those on their way to it, by sender.
  };

  Microseconds end_slice(Rank rank, Seconds now, std::string_view arguments = "");
  double seconds_of(protocols::Tag tag) const;
  void write_if_full();

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  const protocols::Resolution& resolution_;
  std::vector<Track> tracks_;
  fmt::memory_buffer unwritten_;
  std::uint64_t written_ = 0;
  std::uint64_t flows_ = 0;
  std::optional<std::string> trouble_;
};

}  // namespace tactus::rti
