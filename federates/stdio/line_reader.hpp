// Splits a program's output into answers, and lines for the log.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace tactus::stdio {

// An answer is a line whose first character, after a byte order mark and blanks, is '{'.
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = std::size_t{1} << 30;

  // Owns neither descriptor.
  LineReader(int source, int log, std::size_t longest_line = kLongestLine)
      : source_(source), log_(log), longest_line_(longest_line) {}

  // Reads once. Returns false at the end of the output, or if the source does not block and is
  // empty. Throws std::length_error once more than the longest line is waiting.
  bool fill();
  // Takes what has been read since the last newline for a whole line.
  void end_last_line();

  // Logs the lines before the next answer, and returns whether that has been read whole.
  bool has_answer();
  // The same, but takes the answer, from its '{' on. The view lasts until the next `fill`.
  std::optional<std::string_view> take_answer();
  // Logs every whole line, answer or not.
  void log_lines();

  // These two tell what has come in place of an answer, once `has_answer` is false: the start of a
  // line, and the last line logged since the last answer. One with a '{' in it is preferred.
  std::string_view unended() const { return std::string_view(buffer_).substr(start_); }
  const std::string& last_logged() const { return last_logged_; }

 private:
  void log_up_to(std::size_t end);

  int source_;
  int log_;
  std::size_t longest_line_;
  std::string buffer_;
  std::string last_logged_;
  std::size_t start_ = 0;     // Of the first line that is neither logged nor taken.
  std::size_t searched_ = 0;  // There is no newline from `start_` up to here.
};

}  // namespace tactus::stdio
