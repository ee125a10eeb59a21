#include "formats/csv_cell.hpp"

#include "formats/json_reader.hpp"
#include "formats/text.hpp"
#include "formats/utf8.hpp"

namespace tactus::formats {
namespace {

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

// Returns how many it moved to `out`.
std::size_t take_digits(std::string_view& text, std::string& out) {
  const std::size_t count = std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
  out.append(text, 0, count);
  text.remove_prefix(count);
  return count;
}

// The mark between thousands that `text` starts with, or nothing.
std::string_view thousands_mark(std::string_view text, char decimal) {
  if (text.empty() || text.front() == decimal) return {};
  for (const std::string_view mark : {",", ".", " ", "'", "\u2019"}) {
    if (text.starts_with(mark)) return mark;
  }
  for (const std::string_view mark : kTypesetSpaces) {
    if (text.starts_with(mark)) return mark;
  }
  return {};
}

}  // namespace

std::optional<std::string> plain_number(std::string_view cell, char decimal) {
  std::string plain;
  if (take(cell, "-") || take(cell, "\u2212")) {
    plain = "-";
  } else {
    take(cell, "+");
  }
  if (same_letters(cell, "nan")) return "nan";
  if (same_letters(cell, "inf") || same_letters(cell, "infinity")) return plain + "inf";

  const bool leading_zero = cell.starts_with('0');
  std::size_t digits = take_digits(cell, plain);
  const std::string_view mark = thousands_mark(cell, decimal);
  if (!mark.empty()) {
    if (leading_zero || digits == 0 || digits > 3) return {};
    while (take(cell, mark)) {
      if (take_digits(cell, plain) != 3) return {};
    }
  }
  if (take(cell, {&decimal, 1})) digits += take_digits(cell, plain += '.');
  if (digits == 0) return {};
  if (mark.empty() && (take(cell, "e") || take(cell, "E"))) {
    plain += 'e';
    if (!take(cell, "+") && take(cell, "-")) plain += '-';
    if (take_digits(cell, plain) == 0) return {};
  }
  if (!cell.empty()) return {};
  return plain;
}

std::optional<bool> truth_of(std::string_view cell) {
  if (same_letters(cell, "true")) return true;
  if (same_letters(cell, "false")) return false;
  return {};
}

bool is_structure(std::string_view cell) {
  if (!cell.starts_with('[') && !cell.starts_with('{')) return false;
  try {
    return JsonReader(cell).skip().size() == cell.size();
  } catch (const BadJson&) {
    return false;
  }
}

bool could_be_formula(std::string_view text) {
  text = trimmed_front(text);
  return !text.empty() && std::string_view("=+-@").find(text.front()) != std::string_view::npos;
}

bool needs_apostrophe(std::string_view text) {
  while (take(text, "'")) {
  }
  text = trimmed(text);
  return text.empty() || could_be_formula(text) || plain_number(text, '.') ||
         plain_number(text, ',') || truth_of(text).has_value() || is_structure(text);
}

std::optional<std::string_view> behind_apostrophe(std::string_view cell) {
  if (!take(cell, "'") || !needs_apostrophe(cell)) return {};
  return cell;
}

void append_text_cell(std::string& out, std::string_view text, bool apostrophe) {
  out += apostrophe ? "\"'" : "\"";
  for (const char each : repaired(text)) {
    if (each == '\0') {
      out += "\ufffd";  // Readers of CSV end the text, or the file, at a NUL.
    } else {
      out.append(each == '"' ? 2 : 1, each);
    }
  }
  out += '"';
}

}  // namespace tactus::formats
