#include "cards.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <utility>

#include "formats/utf8.hpp"

namespace tactus::spice {
namespace {

namespace fs = std::filesystem;

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

void replace_all(std::string& text, std::string_view old, std::string_view with) {
  for (auto at = text.find(old); at != text.npos; at = text.find(old, at + with.size())) {
    text.replace(at, old.size(), with);
  }
}

std::string text_of(const fs::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream || fs::is_directory(file)) throw Mistake(file.string() + ": it cannot be read");
  std::string text(std::istreambuf_iterator<char>(stream), {});
  // LTspice writes UTF-16 with no mark.
  if (starts_with(text, "\xFF\xFE") || (text.size() > 1 && text[1] == 0)) {
    text = formats::from_utf16(text, /*little_endian=*/true);
  } else if (starts_with(text, "\xFE\xFF")) {
    text = formats::from_utf16(text, /*little_endian=*/false);
  }
  text.erase(text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
  if (text.find('\0') != text.npos) throw Mistake(file.string() + ": it is not a text file");
  replace_all(text, "\xEF\xBB\xBF", "");
  replace_all(text, "\r\n", "\n");
  replace_all(text, "\r", "\n");
  replace_all(text, "\t", " ");
  // From a data sheet: a no-break space, a minus sign, and a Greek mu, which ngspice would skip.
  replace_all(text, "\u00A0", " ");
  replace_all(text, "\u2212", "-");
  replace_all(text, "\u03BC", "\u00B5");
  return text;
}

std::string without_comment(std::string line) {
  bool quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    quoted = quoted != (line[at] == '"');
    const bool starts_word = at == 0 || line[at - 1] == ' ';
    if (!quoted &&
        (line[at] == ';' || (starts_word && (line[at] == '$' || line.compare(at, 2, "//") == 0)))) {
      line.erase(at);
    }
  }
  line.erase(line.find_last_not_of(" \f") + 1);
  line.erase(0, line.find_first_not_of(" \f"));
  return starts_with(line, "*") ? "" : line;
}

std::vector<Card> cards_of(const fs::path& file, bool has_title) {
  const std::string text = text_of(file);
  std::vector<Card> cards;
  int number = 0;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    const std::string line = without_comment(text.substr(start, end - start));
    const bool is_title = ++number == 1 && has_title && !starts_with(line, ".");
    if (is_title || line.empty()) continue;
    if (line[0] == '+' && !cards.empty()) {
      cards.back().text += ' ' + line.substr(1);
    } else {
      cards.push_back({line, file.string() + ':' + std::to_string(number)});
    }
  }
  return cards;
}

// Beside the file that names it, or else beside the federation file.
fs::path find_included(const Card& card, std::string name, const fs::path& includer) {
  if (name.size() > 1 && (name[0] == '"' || name[0] == '\'')) {
    name = name.substr(1, name.size() - 2);
  }
  std::replace(name.begin(), name.end(), '\\', '/');
  const char* home = std::getenv("HOME");
  if (starts_with(name, "~/") && home != nullptr) name.replace(0, 1, home);
  for (const fs::path& path : {includer.parent_path() / name, fs::path(name)}) {
    std::error_code unreachable;
    if (fs::is_regular_file(path, unreachable)) return path;
  }
  throw Mistake(card.place + ": there is no file \"" + name + "\" to include");
}

class Reader {
 public:
  std::vector<Card> cards;

  // Reads one section of a library, or with none all that is outside sections. False if that
  // section is missing.
  bool read(const fs::path& file, const std::string& section) {
    const bool is_top = open_.empty();
    open_.emplace_back(fs::weakly_canonical(file), section);
    std::string inside;
    bool found = section.empty();
    for (Card& card : cards_of(file, is_top)) {
      const std::vector<std::string> words = words_of(card.text);
      const std::string keyword = lower(words[0]);
      // With one word, `.lib` opens a section, or in PSpice's dialect includes a file.
      if (keyword == ".lib" && words.size() == 2 && words[1].find('.') == std::string::npos) {
        inside = lower(words[1]);
        found = found || inside == section;
      } else if (keyword == ".endl") {
        inside.clear();
      } else if (keyword == ".end") {
        if (is_top) break;
      } else if (inside != section) {
        continue;
      } else if (keyword == ".lib" || starts_with(keyword, ".inc")) {
        if (words.size() < 2) throw Mistake(card.place + ": " + keyword + " names no file");
        include(card, find_included(card, words[1], file),
                keyword == ".lib" && words.size() > 2 ? lower(words[2]) : "");
      } else {
        cards.push_back(std::move(card));
      }
    }
    open_.pop_back();
    return found;
  }

 private:
  void include(const Card& card, const fs::path& file, const std::string& section) {
    const std::string start = card.place + ": \"" + file.string() + '"';
    if (std::count(open_.begin(), open_.end(), std::pair(fs::weakly_canonical(file), section))) {
      throw Mistake(start + " includes itself");
    }
    if (!read(file, section)) throw Mistake(start + " has no section \"" + section + '"');
  }

  std::vector<std::pair<fs::path, std::string>> open_;
};

}  // namespace

std::vector<Card> read_cards(const std::string& file) {
  Reader reader;
  reader.read(file, "");
  return std::move(reader.cards);
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  char closer = 0;
  for (const char letter : text) {
    if (letter == ' ' && closer == 0) {
      if (!words.back().empty()) words.emplace_back();
      continue;
    }
    words.back() += letter;
    if (closer != 0) {
      if (letter == closer) closer = 0;
    } else if (letter == '{' || letter == '"' || letter == '\'') {
      closer = letter == '{' ? '}' : letter;
    }
  }
  if (words.size() > 1 && words.back().empty()) words.pop_back();
  return words;
}

std::string lower(std::string text) {
  for (char& letter : text) letter = std::tolower(static_cast<unsigned char>(letter));
  return text;
}

std::string upper(std::string text) {
  for (char& letter : text) letter = std::toupper(static_cast<unsigned char>(letter));
  return text;
}

}  // namespace tactus::spice
