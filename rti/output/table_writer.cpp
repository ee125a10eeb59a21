#include "rti/output/table_writer.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <iterator>
#include <system_error>
#include <utility>

#include "formats/csv_cell.hpp"
#include "formats/json_writer.hpp"
#include "formats/utf8.hpp"
#include "rti/federation/federation.hpp"

namespace tactus::rti {
namespace {

constexpr std::size_t kMostBuffered = std::size_t{64} << 10;
// Without it, Excel takes UTF-8 for its local code page. pandas skips it.
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

}  // namespace

TableWriter::TableWriter(std::filesystem::path file, Format format,
                         std::vector<std::string> columns)
    : path_(std::move(file)), format_(format), columns_(std::move(columns)) {
  if (!path_.empty()) file_ = std::fopen(path_.c_str(), "wxe");
  if (file_ == nullptr) {
    throw Mistake(fmt::format(
        "cannot make {}: {}", path_.string(),
        errno == EEXIST ? "it exists, and is never overwritten" : std::strerror(errno)));
  }
  if (format_ != Format::csv) return;
  if (!path_.empty()) buffer_ = kByteOrderMark;
  for (const std::string& column : columns_) {
    const bool plain =
        column.find_first_not_of("abcdefghijklmnopqrstuvwxyz_.") == std::string::npos;
    plain ? void(buffer_ += column) : append_csv(column);
    buffer_ += &column == &columns_.back() ? '\n' : ',';
  }
}

TableWriter::~TableWriter() {
  if (path_.empty() || whole_) return;
  if (file_ != nullptr) std::fclose(file_);
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

void TableWriter::write(const std::vector<Cell>& row) {
  for (std::size_t index = 0; index < row.size(); ++index) {
    if (format_ == Format::csv) {
      if (index > 0) buffer_ += ',';
      append_csv(row[index]);
      continue;
    }
    buffer_ += index == 0 ? '{' : ',';
    append_json(columns_[index]);
    buffer_ += ':';
    append_json(row[index]);
  }
  buffer_ += format_ == Format::csv ? "\n" : "}\n";
  if (buffer_.size() > kMostBuffered) flush();
}

void TableWriter::append_csv(const Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) buffer_ += std::to_string(*whole);
  if (const auto* number = std::get_if<double>(&cell); number != nullptr && !std::isnan(*number)) {
    fmt::format_to(std::back_inserter(buffer_), "{}", *number);
  }
  const auto* text = std::get_if<std::string>(&cell);
  if (text != nullptr) formats::append_text_cell(buffer_, *text, formats::could_be_formula(*text));
}

void TableWriter::append_json(const Cell& cell) {
  const auto* number = std::get_if<double>(&cell);
  if (std::holds_alternative<std::monostate>(cell) ||
      (number != nullptr && !std::isfinite(*number))) {
    buffer_ += "null";
    return;
  }
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return append_csv(cell);
  formats::append_string(buffer_, formats::repaired(*text));
}

void TableWriter::flush() {
  if (std::fwrite(buffer_.data(), 1, buffer_.size(), file_) != buffer_.size() ||
      std::fflush(file_) != 0)
    fail();
  buffer_.clear();
}

void TableWriter::close() {
  flush();
  if (!path_.empty() && std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  whole_ = true;
}

void TableWriter::fail() const {
  throw std::system_error(
      errno, std::generic_category(),
      "cannot write " + (path_.empty() ? "to standard output" : path_.string()));
}

}  // namespace tactus::rti
