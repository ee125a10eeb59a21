// Reads one line of strict JSON, value by value, with no tree.
//
// It is written by hand because the line protocol needs what nlohmann-json does not give: NaN and
// Infinity, integers of any size, and the raw text of a value, so that a saved state can go back to
// its program byte for byte.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tactus::formats {

// Text that is not JSON, or not the JSON that its reader allows. The message is the cause alone.
class BadJson : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class JsonKind { null, boolean, number, string, array, object };

struct JsonNumber {
  std::string_view text;
  bool whole = false;  // Spelt with digits alone.

  // The nearest double, which may be infinite. Every NaN has the same bits.
  double value() const;
};

// Each function that reads a value must be called only if `peek` gives its kind. All throw
// BadJson. A copy of a reader is a bookmark.
class JsonReader {
 public:
  static constexpr int kMaxDepth = 200;

  explicit JsonReader(std::string_view text) : text_(text) {}

  JsonKind peek();

  bool boolean();
  JsonNumber number();
  // Valid UTF-8, but for lone surrogates: see append_code_point.
  std::string string();

  // `element()` must read one value.
  template <class Element>
  void array(const Element& element) {
    for (bool more = open(']'); more; more = next(']')) element();
  }
  // `member(std::string key)` must read one value.
  template <class Member>
  void object(const Member& member) {
    for (bool more = open('}'); more; more = next('}')) member(key());
  }

  // Checks a value of any kind, and returns its text.
  std::string_view skip();
  // Checks that nothing follows.
  void finish();

 private:
  char current() const { return position_ < text_.size() ? text_[position_] : '\0'; }
  void skip_blanks();
  bool take(char wanted);
  bool take(std::string_view word);
  void digits();
  void scan_string(std::string* out);
  std::uint32_t escape();
  std::uint32_t hex_digits();
  bool open(char closer);
  bool next(char closer);
  std::string key();
  [[noreturn]] void expected(const std::string& what) const;

  std::string_view text_;
  std::size_t position_ = 0;
  int depth_ = 0;
};

}  // namespace tactus::formats
