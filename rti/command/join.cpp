// `tactus join`: starts a federate's processes for an RTI elsewhere, and watches both for each
// other.
#include <fmt/core.h>

#include "protocols/wire/client.hpp"
#include "rti/command/printing.hpp"
#include "rti/command/verbs.hpp"
#include "rti/interruption.hpp"
#include "rti/processes.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using protocols::Status;

constexpr auto kPatience = 25ms;
constexpr double kGraceSeconds = 1;

// False if interrupted.
bool be_admitted(wire::Client& client, const Options& options, const Federation& federation) {
  protocols::Hello hello;
  hello.names = {options.federate};
  hello.launcher = true;
  hello.federation = federation.name;
  client.send(hello);
  for (int waits = 1; interruption() == 0; ++waits) {
    if (const auto answer = client.receive(kPatience)) {
      const auto* refusal = std::get_if<protocols::Refusal>(&*answer);
      if (refusal == nullptr) return true;
      throw std::runtime_error(fmt::format(R"(the RTI at {} refuses "{}": {})", options.address,
                                           options.federate, refusal->reason));
    }
    client.expect_answer_within(federation.join_timeout);
    if (waits == 2s / kPatience) print_note("Waiting for the RTI at " + options.address);
  }
  return false;
}

// Passes exits on until the RTI has no more use for this launcher. Returns how the run ended, or
// none if it goes on without these processes or a signal has come.
std::optional<protocols::End> follow(wire::Client& client, Launcher& launcher, Result& result) {
  while (interruption() == 0) {
    for (const Exit& exit : launcher.exits()) {
      client.send(protocols::Exited{exit.name, exit.cause, exit.clean});
      note_late_exit(exit, result);
    }
    const auto message = client.receive(kPatience);
    if (!message) continue;
    if (const auto* end = std::get_if<protocols::End>(&*message)) return *end;
    if (std::holds_alternative<protocols::Release>(*message)) return std::nullopt;
    if (const auto* restart = std::get_if<protocols::Restart>(&*message)) {
      std::erase_if(result.warnings, [&](const std::string& warning) {
        return warning.starts_with("federate \"" + restart->name + '"');
      });
      launcher.restart(restart->name);
    }
  }
  for (const std::string& name : launcher.running()) {
    client.send(protocols::Exited{
        name, fmt::format("was ended by signal {} to `tactus join`", interruption())});
  }
  // An answer shows that the cause has got through.
  for (auto waited = 0ms; waited < 1s; waited += kPatience) {
    const auto message = client.receive(kPatience);
    if (message && !std::holds_alternative<protocols::Probe>(*message)) break;
  }
  return std::nullopt;
}

}  // namespace

int join(const Options& options, const Roster& roster) {
  const Federation& federation = roster.federation();
  const std::vector<Rank> ranks = roster.find(options.federate);
  if (ranks.empty()) {
    throw Mistake(fmt::format("{}: {}", options.file.string(), roster.unknown(options.federate)));
  }
  check_commands(roster, ranks, true);
  Launcher launcher(make_launches(roster, ranks, {}));
  std::optional<wire::Keys> keys;
  if (!options.keys.empty())
    keys = wire::read_keys(options.keys, wire::holder_for(options.federate));
  wire::Client client(options.address, std::move(keys));
  if (!be_admitted(client, options, federation)) return 128 + interruption();
  launcher.start(joining_environment(federation, options.address, "", options.keys));

  Result result;
  const auto end = follow(client, launcher, result);
  if (end && end->status >= Status::interrupted) {
    await_exits(launcher, kGraceSeconds, result);
    throw std::runtime_error(end->status == Status::failed ? "the run has failed: " + end->error
                                                           : "the run was interrupted at the RTI");
  }
  await_exits(launcher, federation.exit_timeout, result);
  print_warnings(result.warnings);
  return interruption() == 0 ? 0 : 128 + interruption();
}

}  // namespace tactus::rti
