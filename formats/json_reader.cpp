#include "formats/json_reader.hpp"

#include <charconv>
#include <cstdlib>
#include <limits>

#include "formats/text.hpp"
#include "formats/utf8.hpp"

namespace tactus::formats {

double JsonNumber::value() const {
  if (text == "NaN") return std::numeric_limits<double>::quiet_NaN();
  double number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc{}) {
    return number;
  }
  return std::strtod(std::string(text).c_str(), nullptr);  // It rounds to zero or to infinity.
}

JsonKind JsonReader::peek() {
  skip_blanks();
  const char first = current();
  if (first == '"') return JsonKind::string;
  if (first == '[') return JsonKind::array;
  if (first == '{') return JsonKind::object;
  if (is_digit(first) || first == '-') return JsonKind::number;
  const auto is = [&](std::string_view word) {
    return text_.substr(position_, word.size()) == word;
  };
  if (is("null")) return JsonKind::null;
  if (is("true") || is("false")) return JsonKind::boolean;
  if (is("NaN") || is("Infinity")) return JsonKind::number;
  expected("a value");
}

bool JsonReader::boolean() {
  skip_blanks();
  if (take("true")) return true;
  if (!take("false")) expected("true or false");
  return false;
}

JsonNumber JsonReader::number() {
  skip_blanks();
  const std::size_t start = position_;
  const bool negative = take('-');
  bool whole = false;
  if (is_digit(current())) {
    if (!take('0')) digits();
    const std::size_t end_of_whole = position_;
    if (take('.')) digits();
    if (take('e') || take('E')) {
      if (!take('+')) take('-');
      digits();
    }
    whole = position_ == end_of_whole;
  } else if (!take("Infinity") && (negative || !take("NaN"))) {
    expected("a digit");
  }
  return {text_.substr(start, position_ - start), whole};
}

std::string JsonReader::string() {
  std::string out;
  scan_string(&out);
  return out;
}

std::string_view JsonReader::skip() {
  const JsonKind kind = peek();
  const std::size_t start = position_;
  switch (kind) {
    case JsonKind::null:
      take("null");
      break;
    case JsonKind::boolean:
      boolean();
      break;
    case JsonKind::number:
      number();
      break;
    case JsonKind::string:
      scan_string(nullptr);
      break;
    case JsonKind::array:
      array([&] { skip(); });
      break;
    case JsonKind::object:
      object([&](const std::string&) { skip(); });
      break;
  }
  return text_.substr(start, position_ - start);
}

void JsonReader::finish() {
  skip_blanks();
  if (position_ != text_.size()) expected("the end of the line");
}

void JsonReader::skip_blanks() {
  while (take(' ') || take('\t') || take('\r') || take('\n')) {
  }
}

bool JsonReader::take(char wanted) {
  if (current() != wanted) return false;
  ++position_;
  return true;
}

bool JsonReader::take(std::string_view word) {
  if (text_.substr(position_, word.size()) != word) return false;
  position_ += word.size();
  return true;
}

void JsonReader::digits() {
  if (!is_digit(current())) expected("a digit");
  while (is_digit(current())) ++position_;
}

void JsonReader::scan_string(std::string* out) {
  skip_blanks();
  if (!take('"')) expected("a string in double quotes");
  std::size_t uncopied = position_;
  while (true) {
    const auto byte = static_cast<unsigned char>(current());
    if (byte == '"' || byte == '\\') {
      if (out != nullptr) out->append(text_, uncopied, position_ - uncopied);
      ++position_;
      if (byte == '"') return;
      const std::uint32_t code = escape();
      if (out != nullptr) append_code_point(*out, code);
      uncopied = position_;
    } else if (byte < ' ') {
      expected(position_ == text_.size() ? "'\"'" : "an escape in place of a control character");
    } else {
      const std::size_t length = byte < 0x80 ? 1 : character_length(text_.substr(position_));
      if (length == 0) expected("UTF-8");
      position_ += length;
    }
  }
}

std::uint32_t JsonReader::escape() {
  constexpr std::string_view kLetters = "\"\\/bfnrt";
  constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
  if (const std::size_t found = kLetters.find(current()); found != std::string_view::npos) {
    ++position_;
    return kMeanings[found];
  }
  if (!take('u')) expected("an escape");
  const std::uint32_t high = hex_digits();
  const std::size_t end_of_high = position_;
  if ((high & 0xFC00) == 0xD800 && take("\\u")) {
    const std::uint32_t low = hex_digits();
    if ((low & 0xFC00) == 0xDC00) return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
    position_ = end_of_high;
  }
  return high;
}

std::uint32_t JsonReader::hex_digits() {
  const std::string_view four = text_.substr(position_, 4);
  std::uint32_t code = 0;
  if (std::from_chars(four.data(), four.data() + four.size(), code, 16).ptr - four.data() != 4) {
    expected("four hexadecimal digits");
  }
  position_ += 4;
  return code;
}

// This and `next` return whether a value follows.
bool JsonReader::open(char closer) {
  skip_blanks();
  if (!take(closer == ']' ? '[' : '{')) expected(closer == ']' ? "an array" : "an object");
  if (depth_ == kMaxDepth) {
    throw BadJson("arrays and objects are nested more than " + std::to_string(kMaxDepth) + " deep");
  }
  skip_blanks();
  if (take(closer)) return false;
  ++depth_;
  return true;
}

bool JsonReader::next(char closer) {
  skip_blanks();
  if (take(',')) return true;
  if (!take(closer)) expected(std::string("',' or '") + closer + "'");
  --depth_;
  return false;
}

std::string JsonReader::key() {
  std::string name = string();
  skip_blanks();
  if (!take(':')) expected("':'");
  return name;
}

void JsonReader::expected(const std::string& what) const {
  throw BadJson("malformed JSON: expected " + what +
                (position_ < text_.size() ? " at byte " + std::to_string(position_ + 1)
                                          : " before the end of the line"));
}

}  // namespace tactus::formats
