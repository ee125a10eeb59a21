#include "rti/command/command_line.hpp"

#include <fmt/format.h>

#include "protocols/sync/registry.hpp"

namespace tactus::rti {

CommandLine::CommandLine()
    : app("Runs simulators that are separate programs as one simulation.", "tactus") {
  app.set_version_flag("--version", "tactus " TACTUS_VERSION, "Prints the version");
  app.set_help_flag("-h,--help", "Prints this help");
  app.allow_extras()->require_subcommand(0, 1);
  app.option_defaults()->take_last();
  add_running_verbs();
  add_observing_verbs();
  add_verbs_for_hosts();
  add_deploy();
  add_verbs_for_files();
  add_verbs_for_results();
  add_helping_verbs();
}

Usage CommandLine::usage_of(const CLI::App& command) const {
  Usage usage{command.get_name(), command.get_description(), {}, {}};
  for (const CLI::Option* option : command.get_options()) {
    const std::string type = option->get_type_name();
    const auto choices = choices_.find(option);
    usage.arguments.push_back(
        {option->get_name(),
         option->get_items_expected_max() == 0 ? "" : type.substr(0, type.rfind(':')),
         option->get_description(),
         choices == choices_.end() ? std::vector<std::string>() : choices->second,
         option->get_required()});
    if (type.starts_with("tcp:")) usage.arguments.back().value = type;
  }
  for (const CLI::App* verb : command.get_subcommands({})) usage.verbs.push_back(usage_of(*verb));
  return usage;
}

CLI::App& CommandLine::add_verb(const char* name, Verb verb, const char* meaning) {
  return *app.add_subcommand(name, meaning)->callback([this, verb] { options.verb = verb; });
}

CLI::Option* CommandLine::add_choice(CLI::App& command, const char* name, std::string& value,
                                     const std::string& meaning,
                                     const std::vector<std::string>& choices) {
  CLI::Option* option = command.add_option(name, value, meaning);
  choices_[option] = choices;
  return option->type_name("NAME")->check(CLI::IsMember(choices));
}

CLI::Option* CommandLine::add_path(CLI::App& command, const char* name, std::filesystem::path& path,
                                   const char* type, const char* meaning) {
  const auto take = [&path](const std::string& text) { path = text; };
  return command.add_option_function<std::string>(name, take, meaning)->type_name(type);
}

void CommandLine::add_file(CLI::App& command) {
  add_path(command, "FILE", options.file, "FILE", "The federation file")->required();
  add_set(command);
}

void CommandLine::add_run(CLI::App& command) {
  add_path(command, "RUN", options.file, "DIR", "The run's folder")->required();
}

void CommandLine::add_name(CLI::App& command) {
  command.add_option("NAME", options.federate, "A federate, or one of its processes: tank[3]")
      ->required();
}

void CommandLine::add_set(CLI::App& command) {
  command.add_option("--set", assignments, "Replaces a value of the file, such as tank.count=4")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false)
      ->take_all();
}

// The file's reader checks it, and suggests a name.
void CommandLine::add_sync(CLI::App& command) {
  const auto names = protocols::protocol_names();
  const std::string meaning = fmt::format("The protocol: {}", fmt::join(names, ", "));
  choices_[command.add_option("--sync", sync, meaning)->type_name("NAME")] = names;
}

void CommandLine::add_seed(CLI::App& command) {
  command.add_option("--seed", seed, "The seed of all random streams")->type_name("N");
}

void CommandLine::add_json(CLI::App& command) {
  command.add_flag("--json", options.json, "Prints the result as one JSON object");
}

void CommandLine::add_digest(CLI::App& command) {
  command.add_flag("--digest", options.digest, "Adds a hash of all committed events");
}

void CommandLine::add_replications(CLI::App& command) {
  command
      .add_option("--replications", options.replications,
                  "Runs it N times, with the seed counting up")
      ->type_name("N")
      ->check(CLI::Range(1, 100'000));
}

CLI::Option* CommandLine::add_out(CLI::App& command) {
  return add_path(command, "--out", options.out, "DIR",
                  "The run's folder; by default a new one under runs/");
}

CLI::Option* CommandLine::add_keys(CLI::App& command) {
  return add_path(command, "--keys", options.keys, "PATH",
                  "Its file from `tactus keys`, or the folder");
}

CLI::Option* CommandLine::add_listen(CLI::App& command, const char* meaning) {
  CLI::Option* listen =
      command.add_option("--listen", options.address, meaning)->type_name("tcp://HOST:PORT");
  CLI::Option* keys = add_keys(command)->needs(listen);
  command.add_flag("--insecure", options.insecure, "Lets other hosts join with no keys")
      ->needs(listen)
      ->excludes(keys);
  return listen;
}

void CommandLine::add_all_for_a_run(CLI::App& command) {
  add_file(command);
  add_sync(command);
  add_seed(command);
  add_json(command);
  CLI::Option* out = add_out(command);
  add_path(command, "--runs", options.runs, "DIR",
           "Adds the run to this folder, or resumes its latest if that was cut short")
      ->excludes(out);
  add_digest(command);
  command.add_option("--break", breaks, "Pauses at the first instant at which this holds")
      ->type_name("CONDITION")
      ->allow_extra_args(false)
      ->take_all();
  add_scrutiny(command);
}

void CommandLine::add_scrutiny(CLI::App& command) {
  command.add_flag("--trace", options.trace, "Writes trace.json in the run's folder, for Perfetto");
  command.add_flag("--no-profile", options.no_profile, "Takes no samples, and gives no advice");
  CLI::Option* ui = command.add_flag("--ui", options.ui, "Serves a live page on loopback");
  add_port(command)->needs(ui);
}

CLI::Option* CommandLine::add_port(CLI::App& command) {
  return command.add_option("--port", options.port, "The page's port; by default any free one")
      ->type_name("N");
}

CLI::App& CommandLine::add_observation(CLI::App& command) {
  CLI::Option* run = add_path(command, "RUN", options.file, "DIR",
                              "The run's folder; by default the one that is going on under runs/");
  CLI::Option* rti =
      command.add_option("--rti", options.address, "In its place, the RTI's address")
          ->type_name("tcp://HOST:PORT")
          ->excludes(run);
  add_path(command, "--keys", options.keys, "PATH", "The RTI's own file of keys, or the folder")
      ->needs(rti);
  add_json(command);
  return command;
}

void CommandLine::add_observing_verbs() {
  add_observation(add_verb("status", Verb::status,
                           "Shows what each federate is doing, and who waits for whom"));
  add_observation(add_verb("pause", Verb::pause, "Holds a run between two instants"));
  add_observation(add_verb("step", Verb::step, "Lets a paused run go on for one instant"))
      .add_option("--by", options.step, "For this much simulated time instead")
      ->type_name("TIME");
  add_observation(add_verb("continue", Verb::go_on, "Lets a paused run go on"));
  add_observation(add_verb("stop", Verb::stop, "Ends a run, with its measures so far"));
  CLI::App& watch = add_verb("watch", Verb::watch, "Prints a topic's values as they are committed");
  watch.add_option("TOPIC", options.subject, "FEDERATE.TOPIC")->required();
  add_observation(watch).get_option("--json")->description("Prints a JSON object for each");
  CLI::App& ui = add_verb("ui", Verb::ui, "Serves the live page of a run that is going on");
  add_path(ui, "RUN", options.file, "DIR",
           "The run's folder; by default the one that is going on under runs/");
  add_port(ui);
}

void CommandLine::add_running_verbs() {
  CLI::App& run =
      add_verb("run", Verb::run, "Starts the RTI and every federate, and prints the measures");
  add_all_for_a_run(run);
  add_replications(run);
  run.add_option("--sweep", options.sweeps,
                 "Runs it with each of these values of a key, as in --set")
      ->type_name("KEY=a,b,c")
      ->allow_extra_args(false)
      ->take_all();
  run.add_option("--jobs", options.jobs, "How many of those runs go at once; by default one a core")
      ->type_name("N")
      ->check(CLI::Range(1, 1000));
  for (const char* name : {"--runs", "--break", "--ui"})
    run.get_option(name)->excludes("--replications", "--sweep");

  CLI::App& resume = add_verb("resume", Verb::resume, "Continues a run that has a journal");
  add_run(resume);
  resume.add_option("--until", until, "A later end")->type_name("TIME");
  add_listen(resume, "Starts the RTI alone, as `tactus rti` does");
  add_set(resume);
  add_sync(resume);
  add_json(resume);
  add_digest(resume);
  add_scrutiny(resume);

  CLI::App& replay =
      add_verb("replay", Verb::replay, "Runs one federate alone against a run's journal");
  add_run(replay);
  add_name(replay);
  replay.add_option("--debugger", options.debugger, R"(Goes before its command: "gdb --args")")
      ->type_name("COMMAND");
  add_set(replay);
  add_json(replay);
}

void CommandLine::add_verbs_for_hosts() {
  CLI::App& rti =
      add_verb("rti", Verb::rti, "Starts the RTI alone; with no file, one for HLA federates");
  add_all_for_a_run(rti);
  rti.get_option("FILE")->required(false);
  add_path(rti, "--saves", options.saves, "DIR",
           "With no file, the folder of HLA saves; by default saves/");
  add_listen(rti, "Where federates join; port 0 is any free one")->required();
  rti.add_option("--heartbeat-timeout", heartbeat_timeout,
                 "With no file, how long a federate may be silent; 0 is for ever")
      ->type_name("TIME");

  CLI::App& join = add_verb("join", Verb::join, "Starts one of the file's federates");
  add_file(join);
  add_name(join);
  join.add_option("--rti", options.address, "The RTI's address")
      ->type_name("tcp://HOST:PORT")
      ->required();
  add_keys(join)->envname("TACTUS_KEYS");
  join.add_flag("--stay", options.stay,
                "Stays until the run ends, and leaves the run's exit status to the RTI");

  CLI::App& keys = add_verb("keys", Verb::keys, "Makes a key for the RTI and for each federate");
  add_file(keys);
  keys.get_option("FILE")->required(false);
  keys.add_option("--names", options.names, "With no file, the names of the HLA federates")
      ->type_name("a,b,c")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->take_all();
  add_path(keys, "--out", options.out, "DIR", "The folder for them")->required();

  CLI::App& node = add_verb(
      "node", Verb::node, "Under mpirun or srun: rank 0 is the RTI, and the others its federates");
  add_all_for_a_run(node);
  add_listen(node, "Where rank 0 listens, for hosts that share no folder");
}

void CommandLine::add_deploy() {
  CLI::App& deploy = add_verb("deploy", Verb::deploy, "Writes the files for a scheduler");
  deploy.require_subcommand(0, 1);
  const auto add_scheduler = [&](const char* name, const char* meaning) -> CLI::App& {
    CLI::App& command = *deploy.add_subcommand(name, meaning);
    command.callback([this, name] { options.subject = name; });
    add_file(command);
    add_sync(command);
    add_seed(command);
    add_digest(command);
    add_path(command, "--out", options.out, "DIR", "The folder for them; by default under deploy/");
    command.add_flag("--force", options.force, "Replaces files that are there");
    return command;
  };
  const auto with_containers = [&](CLI::App& command) -> CLI::App& {
    command
        .add_option("--image", options.image,
                    "For the RTI, and for federates with none; by default tactus:" TACTUS_VERSION)
        ->type_name("IMAGE");
    add_path(command, "--share", options.shared, "DIR",
             "The folder that containers see; by default the file's");
    command.add_flag("--per-process", options.per_process,
                     "Gives a container to each process, and not to each federate");
    return command;
  };
  with_containers(add_scheduler("compose", "Writes a project for Docker Compose"));
  add_replications(add_scheduler("slurm", "Writes a batch script for Slurm"));
  add_path(with_containers(add_scheduler("kubernetes", "Writes Jobs, a Service and a Secret")),
           "--folder-in-image", options.folder_in_image, "PATH",
           "Where the images have that folder; by default it goes into a ConfigMap");
}

void CommandLine::add_verbs_for_files() {
  CLI::App& project = add_verb("new", Verb::new_project, "Makes a small project that runs");
  add_choice(project, "TEMPLATE", options.subject, "What its federates are written in",
             {"cpp", "python", "stdio"})
      ->required();
  add_path(project, "DIR", options.out, "DIR", "Its folder")->required();

  CLI::App& check = add_verb("check", Verb::check, "Finds the file's mistakes without running it");
  add_file(check);
  add_sync(check);
  add_seed(check);
  add_json(check);
  CLI::Option* start = check.add_flag(
      "--start", options.start, "Also starts the programs, to check the names that they declare");
  check.add_flag("--dot", options.dot, "Prints the federation's graph, for Graphviz")
      ->excludes(start, "--json");

  CLI::App& verify =
      add_verb("verify", Verb::verify,
               "Runs it under every protocol, and shows the first event that differs");
  add_file(verify);
  add_seed(verify);
  add_json(verify);
  add_out(verify);

  CLI::App& fom = add_verb("fom", Verb::fom, "Checks and summarises HLA object models");
  fom.add_option("FILE", options.paths, "The modules, which are merged")
      ->type_name("FILE")
      ->required()
      ->take_all();
  fom.add_flag("--json", options.json, "Prints the summary as one JSON object");
}

void CommandLine::add_verbs_for_results() {
  CLI::App& report =
      add_verb("report", Verb::report, "Writes one page of HTML on one or more runs");
  report.add_option("RUN", options.paths, "A run's folder, or a folder of runs")
      ->type_name("DIR")
      ->required()
      ->take_all();
  add_path(report, "--out", options.out, "FILE", "By default report.html in the first folder");

  CLI::App& logs =
      add_verb("logs", Verb::logs, "Merges a run's logs in the order of simulated time");
  add_run(logs);
  logs.add_option("--federate", options.federate, "Only those of a federate, or of one process")
      ->type_name("NAME");
  logs.add_flag("--json", options.json, "Prints a JSON object for each line");

  CLI::App& exporting = add_verb("export", Verb::export_results,
                                 "Writes a table of a run's results as CSV or JSON Lines");
  add_path(exporting, "RUN", options.file, "PATH", "A run's folder, or its results.sqlite")
      ->required();
  add_choice(exporting, "--table", options.table, "By default, records",
             {"records", "measures", "stats", "run"});
  add_choice(exporting, "--format", options.format, "By default the ending of --out, or else csv",
             {"csv", "jsonl"});
  add_path(exporting, "--out", options.out, "FILE", "A new file; by default standard output");
}

void CommandLine::add_helping_verbs() {
  CLI::App& completion = add_verb("completion", Verb::completion,
                                  "Prints the script by which a shell completes words");
  add_choice(completion, "SHELL", options.subject, "The shell", {"bash", "zsh", "fish"})
      ->required();
  add_verb("manual", Verb::manual, "Prints the manual page, for `man -l -`");
  add_verb("schema", Verb::schema, "Prints the JSON Schema of the federation file");
}

}  // namespace tactus::rti
