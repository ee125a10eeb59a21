// `tactus keys`, and the rule on where an RTI may listen without them.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "protocols/wire/server.hpp"
#include "rti/command/verbs.hpp"
#include "rti/output/printing.hpp"

namespace tactus::rti {
namespace {

// A name becomes part of a file's name, and a word in it.
void check_name(const std::string& name) {
  const auto allowed = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-' || letter == '.';
  };
  if (!name.empty() && std::ranges::all_of(name, allowed)) return;
  throw Mistake(
      fmt::format(R"(--names: "{}" must be made of letters, digits, "_", "-" and ".")", name));
}

}  // namespace

int make_keys(const Options& options) {
  std::vector<std::string> names = options.names;
  if (names.empty() == options.file.empty())
    throw Mistake("`tactus keys` needs either a federation file or --names");
  if (!names.empty() && !options.overrides.empty()) throw Mistake("--set needs a federation file");
  std::ranges::for_each(names, check_name);
  if (names.empty()) {
    const Federation federation = read_federation(options.file, options.overrides);
    names = Roster(federation).federates();
  }
  wire::make_keys(options.out, names);
  print_note(fmt::format("Wrote rti.key, and federate-NAME.key for each federate, to {}",
                         options.out.string()));
  return 0;
}

wire::ServerOptions listening(const Options& options, double heartbeat_timeout, bool lanes) {
  wire::ServerOptions listening{
      .lanes = lanes, .heartbeat_timeout = heartbeat_timeout, .remark = print_note};
  if (!options.keys.empty()) {
    if (!wire::is_tcp(options.address))
      throw Mistake("--keys is for a tcp address. An ipc address admits only this user anyway");
    listening.keys = wire::read_keys(options.keys, wire::kRtiHolder);
  } else if (!options.insecure && !wire::is_private(options.address)) {
    throw Mistake(fmt::format(
        "other hosts can reach {}, so the RTI needs --keys, which `tactus keys` makes. On a "
        "network that you trust, --insecure lets anybody join",
        options.address));
  }
  return listening;
}

}  // namespace tactus::rti
