// Reads a module's file and tells its format. The readers of all formats share the rest.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "formats/text.hpp"
#include "formats/utf8.hpp"
#include "protocols/hla/fom/declared.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {
namespace {

using formats::same_letters;

constexpr std::size_t kMaxFileBytes = 64 << 20;

std::string as_utf8(std::string_view bytes) {
  const bool little = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0);
  const bool big = bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0);
  std::string text =
      little || big ? formats::from_utf16(bytes, little) : formats::from_octets(bytes);
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  return text;
}

}  // namespace

Module read_module(const std::string& path) {
  const auto refuse = [&](const std::string& cause) {
    throw Violation("CouldNotOpenFDD", fmt::format("{}: cannot read it: {}", path, cause));
  };
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"), close);
  if (!file) refuse(std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 16384> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    bytes.append(buffer.data(), count);
    if (bytes.size() > kMaxFileBytes) refuse("it is larger than 64 MiB");
  }
  if (std::ferror(file.get()) != 0) refuse(std::generic_category().message(errno));
  return {path, as_utf8(bytes)};
}

Declared declarations_of(const Module& module) {
  const std::string text = as_utf8(module.text);
  const std::string_view start = formats::trimmed_front(text);
  if (start.empty()) refuse_module(module.name + ":1", "the file is empty");
  if (start.front() == '<') return read_xml(module.name, text);
  if (start.front() == '(' || start.front() == ';') return read_fed(module.name, text);
  refuse_module(Lines(module.name, text).where(text.size() - start.size()),
                "it is neither XML nor a .fed file");
}

void refuse_module(const std::string& where, const std::string& cause) {
  throw Violation("ErrorReadingFDD", where + ": " + cause);
}

Lines::Lines(std::string file, std::string_view text) : file_(std::move(file)) {
  const char end = text.find('\n') == std::string_view::npos ? '\r' : '\n';
  for (auto at = text.find(end); at != std::string_view::npos; at = text.find(end, at + 1))
    ends_.push_back(at);
}

std::string Lines::where(std::size_t offset) const {
  return fmt::format("{}:{}", file_, std::ranges::lower_bound(ends_, offset) - ends_.begin() + 1);
}

std::string order_named(std::string_view word, const std::string& where) {
  for (const char* order : {"", "Receive", "TimeStamp"})
    if (same_letters(word, order)) return order;
  refuse_module(
      where, fmt::format(R"("{}" is no order. Use Receive or TimeStamp)", formats::excerpt(word)));
}

void add_class(Declared& declared, bool is_object, DeclaredClass type) {
  if (type.name.empty()) refuse_module(type.where, "a class has no name");
  if (type.name.find('.') != std::string::npos) {
    refuse_module(type.where, fmt::format(R"(the name of class "{}" has a dot. Nest it in its )"
                                          "parent instead",
                                          type.name));
  }
  const std::string_view root = is_object ? kObjectRoot : kInteractionRoot;
  if (type.parent.empty()) {
    if (same_letters(type.name, root) || same_letters(type.name, root.substr(3))) {
      type.name = root;
    } else {
      type.parent = root;
      declared.warnings.push_back(fmt::format(R"({}: class "{}" has no parent, and goes below {})",
                                              type.where, type.name, root));
    }
  }
  const char* noun = is_object ? "attribute" : "parameter";
  std::map<std::string_view, std::string_view> seen;
  for (const DeclaredField& field : type.fields) {
    if (field.name.empty())
      refuse_module(field.where, fmt::format(R"(this {} of "{}" has no name)", noun, type.name));
    if (const auto [first, fresh] = seen.emplace(field.name, field.where); !fresh) {
      refuse_module(field.where, fmt::format(R"(class "{}" has the {} "{}" already, at {})",
                                             type.name, noun, field.name, first->second));
    }
  }
  (is_object ? declared.objects : declared.interactions).push_back(std::move(type));
}

}  // namespace tactus::protocols::hla
