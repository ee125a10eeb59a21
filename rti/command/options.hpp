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
    keys
  };

  Verb verb = Verb::run;
  std::filesystem::path file;  // For `export`, `resume` and `replay`, a run's folder.
  std::vector<Override> overrides;
  std::filesystem::path out;
  bool digest = false;
  bool json = false;
  std::string address;   // --listen or --rti.
  std::string federate;  // For `join` and `replay`.
  std::string debugger;  // For `replay`.

  std::filesystem::path keys;
  bool insecure = false;
  std::optional<double> heartbeat_timeout;  // For `rti` with no file.
  std::vector<std::string> names;           // For `keys` with no file.

  std::uint32_t replications = 0;  // 0 if not given, as is the next.
  std::uint32_t jobs = 0;
  std::vector<std::string> sweeps;  // KEY=a,b,c

  std::filesystem::path saves;       // For `rti` with no file.
  std::vector<std::string> modules;  // For `fom`.

  std::string table = "records";
  std::string format;
};

// None if it has printed the help or the version. Throws Mistake.
std::optional<Options> read_options(int count, const char* const* words);

}  // namespace tactus::rti
