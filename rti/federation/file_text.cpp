#include "rti/federation/file_text.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "formats/utf8.hpp"
#include "rti/federation/mistakes.hpp"

namespace tactus::rti {
namespace {

// Ends the reading of an endless device, or of a data file named in error.
constexpr std::size_t kLargestFile = std::size_t{64} << 20;
constexpr std::string_view kByteOrderMark = "\ufeff";

struct Lookalike {
  std::string_view character;
  std::string_view name;
  std::string_view remedy;
};

constexpr std::array<Lookalike, 15> kLookalikes{{
    {"\u00a0", "a non-breaking space (U+00A0)", "Type a plain space"},
    {"\u202f", "a non-breaking space (U+202F)", "Type a plain space"},
    {"\u2009", "a thin space (U+2009)", "Type a plain space"},
    {"\u3000", "a wide space (U+3000)", "Type a plain space"},
    {"\u200b", "an invisible space (U+200B)", "Delete it"},
    {"\ufeff", "an invisible byte-order mark (U+FEFF)", "Delete it"},
    {"\u201e", "a curly quote (\u201e)", "Type a straight one (\")"},
    {"\u201c", "a curly quote (\u201c)", "Type a straight one (\")"},
    {"\u201d", "a curly quote (\u201d)", "Type a straight one (\")"},
    {"\u2018", "a curly quote (\u2018)", "Type a straight one (')"},
    {"\u2019", "a curly quote (\u2019)", "Type a straight one (')"},
    {"\u2011", "a non-breaking hyphen (U+2011)", "Type a plain hyphen (-)"},
    {"\u2013", "a dash (U+2013)", "Type a plain hyphen (-)"},
    {"\u2014", "a dash (U+2014)", "Type a plain hyphen (-)"},
    {"\u2212", "a typeset minus sign (U+2212)", "Type a plain hyphen (-)"},
}};

[[noreturn]] void refuse(const std::filesystem::path& file, std::string_view cause) {
  throw Mistake(mistake_line(file.string(), cause));
}

[[noreturn]] void refuse_unreadable(const std::filesystem::path& file, int error) {
  if (error == ENOENT) refuse(file, "there is no such file.");
  if (error == EISDIR) {
    const auto inside = file / "federation.toml";
    std::error_code ignored;
    refuse(file,
           "this is a folder, not a federation file." +
               (exists(inside, ignored) ? fmt::format(R"( Did you mean "{}"?)", inside.string())
                                        : std::string()));
  }
  refuse(file, fmt::format("the file cannot be read: {}.", std::generic_category().message(error)));
}

std::string load_bytes(const std::filesystem::path& file) {
  if (file.empty()) throw Mistake("the name of the federation file is empty.");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rbe"),
                                                               &std::fclose);
  if (!stream) refuse_unreadable(file, errno);
  std::string bytes;
  std::array<char, 1 << 14> block{};
  while (std::feof(stream.get()) == 0) {
    const std::size_t size = std::fread(block.data(), 1, block.size(), stream.get());
    if (std::ferror(stream.get()) != 0) refuse_unreadable(file, errno);
    bytes.append(block.data(), size);
    if (bytes.size() > kLargestFile) refuse(file, "a federation file may hold at most 64 MiB.");
  }
  return bytes;
}

// With no byte-order mark, UTF-16 shows by the zero half of its first character.
bool is_utf16(std::string_view bytes) {
  return bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff") ||
         (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'));
}

}  // namespace

std::string load_text(const std::filesystem::path& file) {
  std::string text = load_bytes(file);
  if (is_utf16(text)) refuse(file, "the file is in UTF-16. Save it as UTF-8.");
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  if (std::ranges::all_of(text, absl::ascii_isspace)) refuse(file, "the file is empty.");
  if (const std::size_t good = formats::utf8_length(text); good < text.size()) {
    const auto line = 1 + std::count(text.data(), text.data() + good, '\n');
    throw Mistake(mistake_line(fmt::format("{}:{}", file.string(), line),
                               "this line is not UTF-8. Save the file as UTF-8."));
  }
  return text;
}

std::string lookalike_advice(std::string_view text) {
  const auto position = [&](const Lookalike& each) { return text.find(each.character); };
  const Lookalike& first = *std::ranges::min_element(kLookalikes, {}, position);
  if (position(first) == std::string_view::npos) return "";
  return fmt::format(" There is {} here. {}.", first.name, first.remedy);
}

}  // namespace tactus::rti
