// Completion of the command's words. The shells' scripts only ask the command.
#include <algorithm>
#include <span>
#include <utility>

#include "rti/command/help.hpp"
#include "rti/command/options.hpp"
#include "rti/embedded.hpp"
#include "rti/federation/keys.hpp"

namespace tactus::rti {
namespace {

using Words = std::vector<std::string>;

Words federates_in(const std::string& file) {
  Words names;
  try {
    for (const Federate& federate : read_federation(file, {}).federates) {
      if (!federate.gateway) names.push_back(federate.name);
    }
  } catch (const Mistake&) {
    return {};
  }
  return names;
}

Words keys_to_set(const std::string& file) {
  Words keys;
  const auto add = [&](const std::string& owner, Table table) {
    for (const std::string& key : keys_of(table)) keys.push_back(owner + '.' += key + '=');
  };
  add("federation", Table::federation);
  add("stop", Table::stop);
  add("record", Table::record);
  for (const std::string& name : federates_in(file)) add(name, Table::federate);
  return keys;
}

struct Candidates {
  Words words;
  bool files = false;  // If none of the words fits.
};

Candidates values_of(const Usage::Argument& argument, const Words& positionals) {
  const std::string file = positionals.empty() ? "" : positionals.front();
  if (argument.name == "NAME") return {federates_in(file), false};
  if (argument.name == "--set" || argument.name == "--sweep") return {keys_to_set(file), true};
  const std::string& type = argument.value;
  return {argument.choices, type == "FILE" || type == "DIR" || type == "PATH" || type == "COMMAND"};
}

Candidates candidates_after(const Usage& tactus, std::span<const std::string> typed,
                            bool wants_option) {
  const Usage* command = &tactus;
  const Usage::Argument* awaited = nullptr;
  Words positionals;
  for (const std::string& word : typed) {
    const auto verb = std::ranges::find(command->verbs, word, &Usage::name);
    const auto option = std::ranges::find(command->arguments, word, &Usage::Argument::name);
    if (std::exchange(awaited, nullptr) != nullptr) continue;
    if (verb != command->verbs.end()) {
      command = &*verb;
    } else if (!word.starts_with('-')) {
      positionals.push_back(word);
    } else if (option != command->arguments.end() && !option->value.empty()) {
      awaited = &*option;
    }
  }
  if (awaited != nullptr) return values_of(*awaited, positionals);

  Words all;
  std::size_t place = 0;
  for (const Usage& verb : command->verbs) all.push_back(verb.name);
  for (const Usage::Argument& argument : command->arguments) {
    if (wants_option && argument.is_option()) all.push_back(argument.name);
    if (!wants_option && !argument.is_option() && place++ == positionals.size())
      return values_of(argument, positionals);
  }
  return {all, command->verbs.empty()};
}

}  // namespace

std::optional<std::string> completions(const std::vector<std::string>& words) {
  if (words.empty()) return std::nullopt;
  const std::string& begun = words.back();
  const Candidates candidates = candidates_after(
      usage_of_tactus(), std::span(words).first(words.size() - 1), begun.starts_with('-'));
  std::string lines;
  for (const std::string& each : candidates.words) {
    if (each.starts_with(begun)) lines += each + '\n';
  }
  if (lines.empty() && !candidates.files) return std::nullopt;
  return lines;
}

std::string completion_script(const std::string& shell) {
  return std::string(embedded_file("command/completion/tactus." + shell));
}

}  // namespace tactus::rti
