// Reads a file line by line as UTF-8, whichever of the usual encodings and line ends it has.
#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "bad_file.hpp"

namespace tactus::player {

// Twice the largest value, whose quotes may all be doubled.
constexpr std::size_t kLongestRow = std::size_t{512} << 20;

// All throw BadFile.
class Lines {
 public:
  explicit Lines(const std::string& file);

  // Goes to before the line after `line`.
  void rewind(Line line = 0);
  // False at the end of the file.
  bool next();

  std::string_view text() const { return text_; }
  // "\n", "\r\n", "\r", or nothing at the end of the file.
  std::string_view ending() const { return ending_; }
  Line number() const { return number_; }

 private:
  enum class Encoding { bytes, utf16_little, utf16_big };

  std::string read(std::size_t most);
  void find_encoding();
  bool has_more();
  void decode_utf16(std::string_view bytes);
  void decode_line();

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  Encoding encoding_ = Encoding::bytes;
  long mark_length_ = 0;
  std::uint32_t high_surrogate_ = 0;
  // The last lines that were UTF-8 but not ASCII, and that were not UTF-8.
  Line utf8_line_ = 0;
  Line windows_line_ = 0;

  std::string block_;
  std::size_t position_ = 0;
  std::string text_;
  std::string_view ending_;
  Line number_ = 0;
};

}  // namespace tactus::player
