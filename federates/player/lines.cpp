#include "lines.hpp"

#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "formats/text.hpp"

namespace tactus::player {
namespace {

constexpr std::size_t kBlock = std::size_t{64} << 10;
constexpr std::string_view kByteOrderMark = "\ufeff";
// Bytes 0x80 to 0x9F of Windows-1252. Its other bytes are their own code points.
constexpr std::u16string_view kWindows =
    u"\u20ac\ufffd\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\ufffd\u017d"
    u"\ufffd\ufffd\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\ufffd"
    u"\u017e\u0178";
// Western words have no more accented letters in a row; Cyrillic, Greek and Asian ones do.
constexpr int kMostAccents = 3;

[[noreturn]] void unreadable() {
  throw BadFile(0, std::string("the file cannot be read: ") + std::strerror(errno) + ".");
}

}  // namespace

Lines::Lines(const std::string& file) : file_(nullptr, &std::fclose) {
  std::error_code ignored;
  if (const auto status = std::filesystem::status(file, ignored);
      exists(status) && !is_regular_file(status)) {
    throw BadFile(0, "this is not a plain file, which a player needs to check it before it plays.");
  }
  file_.reset(std::fopen(file.c_str(), "rbe"));
  if (!file_) unreadable();
  if (flock(fileno(file_.get()), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw BadFile(0, "a recorder is writing this file. Record to another.");
  }
  find_encoding();
  rewind();
}

std::string Lines::read(std::size_t most) {
  std::string bytes(most, '\0');
  bytes.resize(std::fread(bytes.data(), 1, most, file_.get()));
  if (std::ferror(file_.get()) != 0) unreadable();
  return bytes;
}

void Lines::find_encoding() {
  const std::string start = read(kBlock);
  if (start.starts_with("PK\3\4") || start.starts_with("\xd0\xcf\x11\xe0")) {
    throw BadFile(0, "this is a workbook or an archive, not text. Save the table as CSV.");
  }
  if (start.starts_with("\x1f\x8b")) throw BadFile(0, "the file is compressed. Unpack it.");
  const bool little = start.starts_with("\xff\xfe");
  const bool big = start.starts_with("\xfe\xff");
  mark_length_ = little || big ? 2 : start.starts_with(kByteOrderMark) ? 3 : 0;

  // With no mark, UTF-16 shows by the zero halves of its digits and separators.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0' ? 1 : 0;
  const bool wide = mark_length_ == 0 && 16 * std::max(zeros[0], zeros[1]) > start.size();
  if (little || (wide && zeros[1] > 4 * zeros[0])) encoding_ = Encoding::utf16_little;
  if (big || (wide && zeros[0] > 4 * zeros[1])) encoding_ = Encoding::utf16_big;
}

void Lines::rewind(Line line) {
  if (std::fseek(file_.get(), mark_length_, SEEK_SET) != 0) unreadable();
  block_.clear();
  position_ = 0;
  high_surrogate_ = 0;
  number_ = 0;
  while (number_ < line && next()) {
  }
}

bool Lines::has_more() {
  while (position_ == block_.size()) {
    std::string bytes = read(kBlock);
    if (bytes.empty()) return false;
    position_ = 0;
    if (encoding_ == Encoding::bytes) {
      block_ = std::move(bytes);
    } else {
      decode_utf16(bytes);
    }
  }
  return true;
}

// What is malformed becomes a byte that is not UTF-8, so that its line gets the blame.
void Lines::decode_utf16(std::string_view bytes) {
  block_.clear();
  const std::size_t high = encoding_ == Encoding::utf16_big ? 0 : 1;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    std::uint32_t code = (bytes[at + high] & 0xFFU) << 8 | (bytes[at + 1 - high] & 0xFFU);
    const std::uint32_t first = std::exchange(high_surrogate_, 0);
    if (first != 0 && (code & 0xFC00) == 0xDC00) {
      code = 0x10000 + ((first & 0x3FF) << 10 | (code & 0x3FF));
    } else if (first != 0) {
      block_ += '\xff';
    }
    if (code >> 10 == 0xD800 >> 10) {
      high_surrogate_ = code;
    } else {
      formats::append_code_point(block_, code);
    }
  }
  if (bytes.size() % 2 != 0) block_ += '\xff';
}

bool Lines::next() {
  if (!has_more()) return false;
  ++number_;
  text_.clear();
  ending_ = "";
  while (ending_.empty() && has_more()) {
    const auto first = block_.begin() + position_;
    const auto end =
        std::find_if(first, block_.end(), [](char c) { return c == '\n' || c == '\r' || c == 0; });
    text_.append(first, end);
    position_ = end - block_.begin();
    if (text_.size() > kLongestRow) throw BadFile(number_, "the line is longer than 512 MiB.");
    if (end == block_.end()) continue;
    if (*end == '\0') {
      throw BadFile(number_, "there is a NUL character here. Save the file as text in UTF-8.");
    }
    ending_ = block_[position_++] == '\n' ? "\n" : "\r";
  }
  if (ending_ == "\r" && has_more() && block_[position_] == '\n') {
    ending_ = "\r\n";
    ++position_;
  }
  if (!std::all_of(text_.begin(), text_.end(), formats::is_ascii)) decode_line();
  return true;
}

void Lines::decode_line() {
  const bool valid = formats::is_utf8(text_);
  if (!valid && (encoding_ != Encoding::bytes || mark_length_ != 0)) {
    throw BadFile(number_, "this line is not in the file's encoding. Save the file as UTF-8.");
  }
  (valid ? utf8_line_ : windows_line_) = number_;
  if (utf8_line_ != 0 && windows_line_ != 0) {
    throw BadFile(windows_line_, "this line is not UTF-8, but line " + std::to_string(utf8_line_) +
                                     " is. Save the file as UTF-8.");
  }
  if (valid) {
    // Files that were joined keep their marks.
    if (text_.starts_with(kByteOrderMark)) text_.erase(0, kByteOrderMark.size());
    return;
  }
  int accents = 0;
  for (const unsigned char byte : std::exchange(text_, {})) {
    const std::uint32_t code = byte >= 0x80 && byte < 0xA0 ? kWindows[byte - 0x80] : byte;
    accents = byte < 0x80 ? 0 : accents + 1;
    if (code == 0xFFFD || accents > kMostAccents) {
      throw BadFile(number_,
                    "this line is neither UTF-8 nor Windows-1252. Save the file as UTF-8.");
    }
    formats::append_code_point(text_, code);
  }
}

}  // namespace tactus::player
