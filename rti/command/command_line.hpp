// Every verb and option of `tactus`. The help, the manual page and completion all come from here.
#pragma once

#include <CLI/CLI.hpp>

#include <map>

#include "rti/command/options.hpp"

namespace tactus::rti {

class CommandLine {
 public:
  CommandLine();
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;

  Usage usage() const { return usage_of(app); }

  CLI::App app;
  // What parsing fills in.
  Options options;
  std::string sync;
  std::string seed;
  std::string until;
  std::string heartbeat_timeout;
  std::vector<std::string> assignments;
  std::vector<std::string> breaks;

 private:
  using Verb = Options::Verb;

  Usage usage_of(const CLI::App& command) const;

  CLI::App& add_verb(const char* name, Verb verb, const char* meaning);
  CLI::Option* add_choice(CLI::App& command, const char* name, std::string& value,
                          const std::string& meaning, const std::vector<std::string>& choices);
  CLI::Option* add_path(CLI::App& command, const char* name, std::filesystem::path& path,
                        const char* type, const char* meaning);
  void add_file(CLI::App& command);
  void add_run(CLI::App& command);
  void add_name(CLI::App& command);
  void add_set(CLI::App& command);
  void add_sync(CLI::App& command);
  void add_seed(CLI::App& command);
  void add_json(CLI::App& command);
  void add_digest(CLI::App& command);
  void add_replications(CLI::App& command);
  CLI::Option* add_out(CLI::App& command);
  CLI::Option* add_keys(CLI::App& command);
  CLI::Option* add_listen(CLI::App& command, const char* meaning);
  void add_all_for_a_run(CLI::App& command);
  void add_scrutiny(CLI::App& command);
  CLI::Option* add_port(CLI::App& command);
  CLI::App& add_observation(CLI::App& command);

  void add_running_verbs();
  void add_verbs_for_hosts();
  void add_observing_verbs();
  void add_deploy();
  void add_verbs_for_files();
  void add_verbs_for_results();
  void add_helping_verbs();

  std::map<const CLI::Option*, std::vector<std::string>> choices_;
};

}  // namespace tactus::rti
