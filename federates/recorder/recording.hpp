// Packs events into rows, and writes those as CSV or JSON Lines.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "output_file.hpp"
#include "tactus/member.hpp"

namespace tactus::recorder {

enum class Format { csv, json_lines };

struct Entry {
  std::int64_t ticks = 0;
  std::size_t column = 0;
  Value value;
  std::string sender;  // Empty unless it is recorded.
};

// All throw as OutputFile does.
class Recording {
 public:
  // With `senders`, there is one more column after those of the inputs.
  Recording(const Member& member, Format format, std::vector<std::string> inputs, bool senders);

  // The events of one time share a row until an input, or a change of sender, needs another.
  void add(const Entry& entry);
  // Brings the file up to date. Any call may be the last whose failure can still fail the run, so
  // nothing is held back, but for a first instant that would replace an earlier recording.
  void write();
  // After a run that has not failed.
  void finish();

 private:
  void append_row();
  void append_cell(std::size_t column, const Value& value);
  void flush(std::size_t draft);

  const Member& member_;
  Format format_;
  std::vector<std::string> columns_;
  bool senders_;
  OutputFile file_;

  std::optional<std::int64_t> ticks_;  // Of the row that is being filled.
  std::string sender_;
  std::vector<std::optional<Value>> cells_;
  bool past_first_instant_ = false;

  std::string buffer_;
  bool has_mark_ = false;
};

}  // namespace tactus::recorder
