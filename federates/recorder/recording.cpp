#include "recording.hpp"

#include <algorithm>
#include <utility>

#include "formats/csv_cell.hpp"
#include "formats/json_value.hpp"
#include "formats/json_writer.hpp"
#include "formats/text.hpp"

namespace tactus::recorder {
namespace {

void append_text(std::string& out, std::string_view text) {
  formats::append_text_cell(out, text, formats::needs_apostrophe(text));
}

void append_heading(std::string& out, const std::string& name) {
  const bool plain = name.find_first_of(",;|\" \t\r\n") == std::string::npos;
  plain && !formats::needs_apostrophe(name) ? void(out += name) : append_text(out, name);
}

void append_csv(std::string& out, const Value& value) {
  if (value.type() == Type::null) return;
  if (value.type() == Type::text) return append_text(out, value.data());
  std::string json;
  formats::append_value(json, value);
  if (value.type() == Type::bytes) return append_text(out, json.substr(1, json.size() - 2));
  // A spreadsheet would take the word for a formula. The number rounds to the same.
  if (json == "-Infinity") json = "-1e999";
  const bool bare = json.find_first_of("[{\"") == std::string::npos;
  bare ? void(out += json) : formats::append_text_cell(out, json, false);
}

}  // namespace

Recording::Recording(const Member& member, Format format, std::vector<std::string> inputs,
                     bool senders)
    : member_(member),
      format_(format),
      columns_(std::move(inputs)),
      senders_(senders),
      file_(member.file()) {
  if (senders_) columns_.emplace_back("sender");
  cells_.resize(columns_.size());
  if (format_ != Format::csv) return;
  buffer_ = "time";
  for (const std::string& name : columns_) append_heading(buffer_ += ',', name);
  buffer_ += '\n';
}

void Recording::add(const Entry& entry) {
  if (ticks_ && (ticks_ != entry.ticks || cells_[entry.column] || sender_ != entry.sender)) {
    past_first_instant_ = past_first_instant_ || ticks_ != entry.ticks;
    append_row();
    std::ranges::fill(cells_, std::nullopt);
  }
  ticks_ = entry.ticks;
  sender_ = entry.sender;
  cells_[entry.column] = entry.value;
}

void Recording::append_row() {
  if (senders_) cells_.back().emplace(Type::text, sender_);
  if (format_ == Format::json_lines) buffer_ += R"({"time":)";
  buffer_ += member_.format_time(Time::from_ticks(*ticks_));
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    if (format_ == Format::csv || cells_[column]) buffer_ += ',';
    if (cells_[column]) append_cell(column, *cells_[column]);
  }
  buffer_ += format_ == Format::csv ? "\n" : "}\n";
}

void Recording::append_cell(std::size_t column, const Value& value) {
  if (format_ == Format::csv) return append_csv(buffer_, value);
  formats::append_string(buffer_, columns_[column]);
  formats::append_value(buffer_ += ':', value);
}

void Recording::write() {
  if (file_.holds_earlier() && !past_first_instant_) return;
  const std::size_t settled = buffer_.size();
  if (ticks_) append_row();
  flush(buffer_.size() - settled);
}

void Recording::finish() {
  if (ticks_) append_row();
  flush(0);
  file_.close();
}

// Excel needs a byte-order mark to read UTF-8, but many scripts trip over one. So only a file that
// is not ASCII gets it.
void Recording::flush(std::size_t draft) {
  if (format_ == Format::csv && !has_mark_ && !std::ranges::all_of(buffer_, formats::is_ascii)) {
    file_.prepend("\ufeff");
    has_mark_ = true;
  }
  file_.append(buffer_, draft);
  buffer_.clear();
}

}  // namespace tactus::recorder
