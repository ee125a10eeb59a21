#include "rti/federation/command.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

namespace tactus::rti {
namespace {

using Type = Setting::Type;

constexpr std::string_view kShellSyntax = "|&;<>()$`\\\"'*?[]{}#~!\n";

// Built-ins and reserved words. Those that are programs too, such as echo, need no shell.
constexpr auto kShellWords = std::to_array<std::string_view>(
    {".",    ":",      "alias",    "bg",      "break", "case",  "cd",      "command", "continue",
     "eval", "exec",   "exit",     "export",  "fg",    "for",   "getopts", "hash",    "if",
     "jobs", "read",   "readonly", "return",  "set",   "shift", "source",  "times",   "trap",
     "type", "ulimit", "umask",    "unalias", "unset", "until", "wait",    "while"});

bool is_assignment(std::string_view word) {
  const std::size_t equals = word.find('=');
  return equals != std::string_view::npos && equals > 0 && !absl::ascii_isdigit(word.front()) &&
         std::ranges::all_of(word.substr(0, equals),
                             [](char each) { return absl::ascii_isalnum(each) || each == '_'; });
}

// A shell is used only where it is needed, since it stands between Tactus and the program's signals
// and exit status.
std::vector<std::string> split_line(const std::string& line) {
  const std::string bare(absl::StripAsciiWhitespace(line));
  std::vector<std::string> words =
      absl::StrSplit(bare, absl::ByAnyChar(" \t\r\f\v"), absl::SkipEmpty());
  if (bare.find_first_of(kShellSyntax) != std::string::npos || is_assignment(words.front()) ||
      std::ranges::count(kShellWords, words.front()) > 0) {
    return {"/bin/sh", "-c", line};
  }
  return words;
}

std::optional<std::string> word_of(const Setting& word) {
  if (word.type == Type::integer) return std::to_string(word.integer);
  if (word.type == Type::number) return float_text(word.number);
  return word.as_text();
}

}  // namespace

bool check_command(const Setting& command, const Section& federate) {
  std::vector<std::string> words;
  if (command.type == Type::array) {
    for (const Setting& item : command.items) {
      if (auto word = word_of(item)) {
        words.push_back(std::move(*word));
      } else {
        federate.report(item.place,
                        fmt::format(R"(each word of "command" in {} must be text or a number, )"
                                    "but one is {}.",
                                    federate.label(), item.description()));
      }
    }
    if (words.size() < command.items.size()) return false;
  } else if (auto line = command.as_text()) {
    words.push_back(std::move(*line));
  } else {
    federate.want(command, "an array of words or one string");
    return false;
  }
  if (words.empty() || std::ranges::all_of(words.front(), absl::ascii_isspace)) {
    federate.reject(command, "it names no program");
    return false;
  }
  if (std::ranges::any_of(words, [](const auto& word) { return word.find('\0') != word.npos; })) {
    federate.reject(command, "a program cannot be given a NUL character");
    return false;
  }
  return true;
}

std::vector<std::string> command_words(const Setting& command, std::uint32_t index) {
  if (command.type != Type::array) return split_line(expand_index(*command.as_text(), index));
  std::vector<std::string> words;
  words.reserve(command.items.size());
  for (const Setting& item : command.items) words.push_back(expand_index(*word_of(item), index));
  return words;
}

}  // namespace tactus::rti
