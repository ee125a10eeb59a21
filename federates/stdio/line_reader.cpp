#include "line_reader.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>

namespace tactus::stdio {
namespace {

std::string_view trimmed(std::string_view line) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (line.substr(0, kByteOrderMark.size()) == kByteOrderMark) {
    line.remove_prefix(kByteOrderMark.size());
  }
  line.remove_prefix(std::min(line.find_first_not_of(" \t\r"), line.size()));
  if (!line.empty() && line.back() == '\r') line.remove_suffix(1);
  return line;
}

bool has_brace(std::string_view line) { return line.find('{') != std::string_view::npos; }

}  // namespace

bool LineReader::fill() {
  buffer_.erase(0, start_);
  searched_ -= start_;
  start_ = 0;
  if (buffer_.size() > longest_line_) {
    throw std::length_error("wrote a line of more than " + std::to_string(longest_line_) +
                            " bytes");
  }

  std::array<char, std::size_t{1} << 16> chunk;  // What a pipe holds.
  ssize_t got = 0;
  do {
    got = ::read(source_, chunk.data(), chunk.size());
  } while (got < 0 && errno == EINTR);
  if (got <= 0) return false;
  buffer_.append(chunk.data(), got);
  return true;
}

void LineReader::end_last_line() {
  if (start_ < buffer_.size() && buffer_.back() != '\n') buffer_ += '\n';
}

bool LineReader::has_answer() {
  std::size_t line = start_;
  while ((searched_ = std::min(buffer_.find('\n', searched_), buffer_.size())) < buffer_.size()) {
    const std::string_view text = trimmed({&buffer_[line], searched_ - line});
    if (text.substr(0, 1) == "{") break;
    if (!text.empty() && (has_brace(text) || !has_brace(last_logged_))) last_logged_ = text;
    line = ++searched_;
  }
  log_up_to(line);
  return searched_ < buffer_.size();
}

std::optional<std::string_view> LineReader::take_answer() {
  if (!has_answer()) return std::nullopt;
  const std::string_view answer = trimmed({&buffer_[start_], searched_ - start_});
  start_ = ++searched_;
  last_logged_.clear();
  return answer;
}

void LineReader::log_lines() {
  const std::size_t last = std::string_view(buffer_).substr(searched_).rfind('\n');
  if (last != std::string_view::npos) log_up_to(searched_ + last + 1);
  searched_ = buffer_.size();
}

void LineReader::log_up_to(std::size_t end) {
  while (start_ < end) {
    const ssize_t written = write(log_, &buffer_[start_], end - start_);
    if (written < 0 && errno == EINTR) continue;
    start_ = written < 0 ? end : start_ + written;  // A full disk is no reason to end the run.
  }
}

}  // namespace tactus::stdio
