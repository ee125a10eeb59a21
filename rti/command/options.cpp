#include "rti/command/options.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "formats/spelling.hpp"
#include "protocols/sync/registry.hpp"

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

void add_batch_options(CLI::App& run, Options& options) {
  run.add_option("--replications", options.replications,
                 "Runs it N times, with the seed counting up")
      ->type_name("N")
      ->check(CLI::Range(1, 100'000));
  run.add_option("--sweep", options.sweeps,
                 "Runs it with each of these values of a key, as in --set")
      ->type_name("KEY=a,b,c")
      ->allow_extra_args(false)
      ->take_all();
  run.add_option("--jobs", options.jobs, "How many of those runs go at once; by default one a core")
      ->type_name("N")
      ->check(CLI::Range(1, 1000));
}

CLI::Option* add_keys(CLI::App& command, Options& options) {
  return command.add_option("--keys", options.keys, "Its file from `tactus keys`, or the folder")
      ->type_name("PATH");
}

void add_protection(CLI::App& command, Options& options) {
  CLI::Option* listen = command.get_option("--listen");
  CLI::Option* keys = add_keys(command, options)->needs(listen);
  command.add_flag("--insecure", options.insecure, "Lets other hosts join with no keys")
      ->needs(listen)
      ->excludes(keys);
}

void choose_kind_of_rti(const CLI::App& rti, Options& options) {
  if (rti.count("FILE") > 0) {
    if (options.heartbeat_timeout) {
      throw Mistake(
          "--heartbeat-timeout is for an RTI with no file. Use --set federation.heartbeat_timeout");
    }
    if (rti.count("--saves") == 0) return;
    throw Mistake("--saves is for an RTI with no file. A run keeps its saves beside its file");
  }
  options.verb = Options::Verb::serve;
  for (const char* name : {"--set", "--sync", "--seed", "--out", "--digest"}) {
    if (rti.count(name) > 0) throw Mistake(fmt::format("{} needs a federation file", name));
  }
}

}  // namespace

std::optional<Options> read_options(int count, const char* const* words) {
  Options options;
  std::string file;
  std::string out;
  std::string sync;
  std::string seed;
  std::string until;
  std::vector<std::string> assignments;

  CLI::App app("Runs simulators that are separate programs as one simulation.", "tactus");
  app.set_version_flag("--version", "tactus " TACTUS_VERSION);
  app.allow_extras()->require_subcommand(0, 1);
  app.option_defaults()->take_last();

  const auto add_set = [&](CLI::App& command) {
    command.add_option("--set", assignments, "Replaces a value of the file, such as tank.count=4")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false)
        ->take_all();
  };
  const auto add_sync = [&](CLI::App& command) {
    command.add_option(
        "--sync", sync,
        fmt::format("The protocol: {}", fmt::join(protocols::protocol_names(), ", ")));
  };
  const auto add_json = [&](CLI::App& command) {
    command.add_flag("--json", options.json, "Prints the result as one JSON object");
  };
  const auto add_digest = [&](CLI::App& command) {
    command.add_flag("--digest", options.digest, "Adds a hash of all committed events");
  };
  const auto add_verb = [&](const char* name, Options::Verb verb, const char* help) {
    CLI::App* command = app.add_subcommand(name, help);
    command->callback([&options, verb] { options.verb = verb; });
    command->add_option("FILE", file, "The federation file")->required();
    add_set(*command);
    if (verb == Options::Verb::join) return command;
    if (verb != Options::Verb::verify) add_sync(*command);
    command->add_option("--seed", seed, "The seed of all random streams")->type_name("N");
    add_json(*command);
    if (verb == Options::Verb::check) return command;
    command->add_option("--out", out, "The run's folder; by default a new one under runs/")
        ->type_name("DIR");
    add_digest(*command);
    return command;
  };
  add_batch_options(*add_verb("run", Options::Verb::run,
                              "Starts the RTI and every federate, and prints the measures"),
                    options);
  CLI::App* rti = add_verb("rti", Options::Verb::rti,
                           "Starts the RTI alone; with no file, one for HLA federates");
  rti->get_option("FILE")->required(false);
  rti->add_option("--saves", options.saves,
                  "With no file, the folder of HLA saves; by default saves/")
      ->type_name("DIR");
  rti->add_option("--listen", options.address, "Where federates join; port 0 is any free one")
      ->type_name("tcp://HOST:PORT")
      ->required();
  add_protection(*rti, options);
  rti->add_option("--heartbeat-timeout", options.heartbeat_timeout,
                  "With no file, how long a federate may be silent; 0 is for ever")
      ->type_name("SECONDS")
      ->check(CLI::Range(0.0, 1e9));
  CLI::App* join = add_verb("join", Options::Verb::join, "Starts one of the file's federates");
  join->add_option("NAME", options.federate, "A federate, or one of its processes: tank[3]")
      ->required();
  join->add_option("--rti", options.address, "The RTI's address")
      ->type_name("tcp://HOST:PORT")
      ->required();
  add_keys(*join, options)->envname("TACTUS_KEYS");
  CLI::App* keys = app.add_subcommand("keys", "Makes a key for the RTI and for each federate");
  keys->callback([&options] { options.verb = Options::Verb::keys; });
  keys->add_option("FILE", file, "The federation file");
  keys->add_option("--names", options.names, "With no file, the names of the HLA federates")
      ->type_name("a,b,c")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->take_all();
  keys->add_option("--out", out, "The folder for them")->type_name("DIR")->required();
  add_set(*keys);
  add_verb("check", Options::Verb::check, "Finds the file's mistakes without running it");
  add_verb("verify", Options::Verb::verify,
           "Runs it under every protocol, and shows the first event that differs");
  CLI::App* resume = app.add_subcommand("resume", "Continues a run that has a journal");
  resume->callback([&options] { options.verb = Options::Verb::resume; });
  resume->add_option("RUN", file, "The run's folder")->required();
  resume->add_option("--until", until, "A later end")->type_name("TIME");
  resume->add_option("--listen", options.address, "Starts the RTI alone, as `tactus rti` does")
      ->type_name("tcp://HOST:PORT");
  add_protection(*resume, options);
  add_set(*resume);
  add_sync(*resume);
  add_json(*resume);
  add_digest(*resume);
  CLI::App* replay =
      app.add_subcommand("replay", "Runs one federate alone against a run's journal");
  replay->callback([&options] { options.verb = Options::Verb::replay; });
  replay->add_option("RUN", file, "The run's folder")->required();
  replay->add_option("NAME", options.federate, "A federate, or one of its processes: tank[3]")
      ->required();
  replay->add_option("--debugger", options.debugger, R"(Goes before its command: "gdb --args")")
      ->type_name("COMMAND");
  add_set(*replay);
  add_json(*replay);
  CLI::App* exporting =
      app.add_subcommand("export", "Writes a table of a run's results as CSV or JSON Lines");
  exporting->callback([&options] { options.verb = Options::Verb::export_results; });
  exporting->add_option("RUN", file, "A run's folder, or its results.sqlite")->required();
  exporting->add_option("--table", options.table, "By default, records")
      ->check(CLI::IsMember({"records", "measures", "stats", "run"}));
  exporting->add_option("--format", options.format, "By default the ending of --out, or else csv")
      ->check(CLI::IsMember({"csv", "jsonl"}));
  exporting->add_option("--out", out, "A new file; by default standard output")->type_name("FILE");
  CLI::App* fom = app.add_subcommand("fom", "Checks and summarises HLA object models");
  fom->callback([&options] { options.verb = Options::Verb::fom; });
  fom->add_option("FILE", options.modules, "The modules, which are merged")->required()->take_all();
  fom->add_flag("--json", options.json, "Prints the summary as one JSON object");

  std::string trouble;
  try {
    app.parse(count, words);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    trouble = error.what();
  }
  refuse_extras(app, "tactus");
  if (app.get_subcommands().empty()) throw Mistake("a command is missing.\n" + app.help());
  const CLI::App& verb = *app.get_subcommands().front();
  refuse_extras(verb, "tactus " + verb.get_name());
  if (!trouble.empty()) {
    throw Mistake(fmt::format("{}. See `tactus {} --help`", trouble, verb.get_name()));
  }

  // An unset shell variable must not pass for the default.
  for (const char* name : {"--sync", "--seed", "--out", "--until", "--debugger", "--keys"}) {
    const CLI::Option* option = verb.get_option_no_throw(name);
    if (option != nullptr && option->count() > 0 && option->results().back().empty()) {
      throw Mistake(fmt::format("{} has an empty value", name));
    }
  }

  if (&verb == rti) choose_kind_of_rti(*rti, options);
  options.file = file;
  options.out = out;
  for (const auto& each : assignments) options.overrides.push_back(Override::from_assignment(each));
  if (!sync.empty()) options.overrides.push_back({"federation.sync", sync, "--sync " + sync});
  if (!seed.empty()) options.overrides.push_back({"federation.seed", seed, "--seed " + seed});
  if (!until.empty()) options.overrides.push_back({"federation.until", until, "--until " + until});
  return options;
}

}  // namespace tactus::rti
