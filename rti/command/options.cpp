#include "rti/command/options.hpp"

#include <fmt/format.h>

#include "formats/json_writer.hpp"
#include "formats/spelling.hpp"
#include "rti/command/command_line.hpp"

namespace tactus::rti {
namespace {

// CLI11 is told to let unknown words through, so that they can be answered with a suggestion.
void refuse_extras(const CLI::App& app, const std::string& command) {
  const auto extras = app.remaining();
  if (extras.empty()) return;
  const std::string word = extras.front().substr(0, extras.front().find('='));
  std::vector<std::string> known;
  if (word.starts_with('-')) {
    for (const CLI::Option* option : app.get_options()) {
      if (option->nonpositional()) known.push_back(option->get_name());
    }
  } else {
    for (const CLI::App* verb : app.get_subcommands({})) known.push_back(verb->get_name());
  }
  throw Mistake(fmt::format(R"(`{}` does not take "{}".{})", command, word,
                            formats::did_you_mean(word, known)));
}

// They become part of the file, since a journal must know all that the run reads.
Override override_for(const std::vector<std::string>& breaks) {
  std::vector<std::string> texts(breaks.size());
  for (std::size_t index = 0; index < breaks.size(); ++index)
    formats::append_string(texts[index], breaks[index]);
  return {"stop.pause", fmt::format("[{}]", fmt::join(texts, ", ")), "--break"};
}

double read_heartbeat_timeout(const std::string& text) try {
  if (const auto seconds = heartbeat_timeout_of(protocols::Decimal::parse(text))) return *seconds;
  throw Mistake(fmt::format("--heartbeat-timeout must be {}", kHeartbeatTimeouts));
} catch (const protocols::TimeError& error) {
  throw Mistake(fmt::format("--heartbeat-timeout: {}", error.what()));
}

void choose_kind_of_rti(const CLI::App& rti, Options& options) {
  if (rti.count("FILE") > 0) {
    if (rti.count("--heartbeat-timeout") > 0) {
      throw Mistake(
          "--heartbeat-timeout is for an RTI with no file. Use --set federation.heartbeat_timeout");
    }
    if (rti.count("--saves") == 0) return;
    throw Mistake("--saves is for an RTI with no file. A run keeps its saves beside its file");
  }
  options.verb = Options::Verb::serve;
  for (const char* name : {"--set", "--sync", "--seed", "--out", "--runs", "--digest", "--break",
                           "--trace", "--ui", "--no-profile"}) {
    if (rti.count(name) > 0) throw Mistake(fmt::format("{} needs a federation file", name));
  }
}

}  // namespace

Usage usage_of_tactus() { return CommandLine().usage(); }

std::optional<Options> read_options(int count, const char* const* words) {
  CommandLine line;
  std::string trouble;
  try {
    line.app.parse(count, words);
  } catch (const CLI::Success& request) {
    line.app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    trouble = error.what();
  }
  const CLI::App* verb = &line.app;
  std::string called = "tactus";
  for (refuse_extras(*verb, called); !verb->get_subcommands({}).empty();) {
    if (verb->get_subcommands().empty()) throw Mistake("a command is missing.\n" + verb->help());
    verb = verb->get_subcommands().front();
    refuse_extras(*verb, called += " " + verb->get_name());
  }
  if (!trouble.empty()) throw Mistake(fmt::format("{}. See `{} --help`", trouble, called));

  // An unset shell variable must not pass for the default.
  for (const CLI::Option* option : verb->get_options()) {
    const std::string name = option->get_name();
    const bool may_be_empty = name == "FILE" || name == "RUN" || name == "NAME" || name == "--set";
    if (!may_be_empty && option->count() > 0 && option->results().back().empty())
      throw Mistake(fmt::format("{} has an empty value", name));
  }

  Options& options = line.options;
  if (options.verb == Options::Verb::rti) choose_kind_of_rti(*verb, options);
  if (!line.heartbeat_timeout.empty())
    options.heartbeat_timeout = read_heartbeat_timeout(line.heartbeat_timeout);
  for (const std::string& each : line.assignments)
    options.overrides.push_back(Override::from_assignment(each));
  for (const auto& [key, value] : {std::pair<std::string, std::string>{"sync", line.sync},
                                   {"seed", line.seed},
                                   {"until", line.until}}) {
    if (!value.empty())
      options.overrides.push_back({"federation." + key, value, fmt::format("--{} {}", key, value)});
  }
  if (!line.breaks.empty()) options.overrides.push_back(override_for(line.breaks));
  return std::move(options);
}

}  // namespace tactus::rti
