// The command line of `tactus`, read.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "rti/federation/reader.hpp"

namespace tactus::rti {

struct Options {
  enum class Verb : std::uint8_t {
    run,
    rti,
    join,
    check,
    verify,
    export_results,
    serve,
    fom,
    resume,
    replay,
    keys,
    node,
    deploy,
    new_project,
    completion,
    manual,
    schema,
    status,
    pause,
    step,
    go_on,
    stop,
    watch,
    logs,
    report,
    ui
  };

  Verb verb = Verb::run;
  std::filesystem::path file;  // A run's folder for the verbs that take one.
  std::vector<Override> overrides;
  std::filesystem::path out;
  std::filesystem::path runs;
  bool digest = false;
  bool json = false;
  std::string address;   // --listen or --rti.
  std::string federate;  // For `join` and `replay`.
  std::string debugger;  // For `replay`.
  bool stay = false;     // For `join`.
  std::string
      subject;  // The scheduler for `deploy`, the template for `new`, the shell or the topic.

  bool trace = false;
  bool no_profile = false;
  bool ui = false;
  std::uint16_t port = 0;  // For the page.
  std::string step;        // Its length.
  bool dot = false;        // For `check`, as is the next.
  bool start = false;

  // For `deploy`.
  std::string image;
  std::filesystem::path shared;
  std::filesystem::path folder_in_image;
  bool per_process = false;
  bool force = false;

  std::filesystem::path keys;
  bool insecure = false;
  std::optional<double> heartbeat_timeout;  // For `rti` with no file.
  std::vector<std::string> names;           // For `keys` with no file.

  std::uint32_t replications = 0;  // 0 if not given, as is the next.
  std::uint32_t jobs = 0;
  std::vector<std::string> sweeps;  // KEY=a,b,c

  std::filesystem::path saves;     // For `rti` with no file.
  std::vector<std::string> paths;  // The modules for `fom`, and the folders for `report`.

  std::string table = "records";
  std::string format;
};

// A command as its help shows it.
struct Usage {
  struct Argument {
    std::string name;   // "--out", or "FILE" for one that has only its place.
    std::string value;  // "DIR". Empty for a flag.
    std::string meaning;
    std::vector<std::string> choices;
    bool required = false;

    bool is_option() const { return name.starts_with('-'); }
  };

  std::string name;
  std::string meaning;
  std::vector<Argument> arguments;
  std::vector<Usage> verbs;
};

Usage usage_of_tactus();

// None if it has printed the help or the version. Throws Mistake.
std::optional<Options> read_options(int count, const char* const* words);

}  // namespace tactus::rti
