// `tactus replay`: runs one federate alone against a run's journal.
#include <fmt/core.h>

#include <array>

#include "protocols/wire/address.hpp"
#include "protocols/wire/server.hpp"
#include "rti/command/verbs.hpp"
#include "rti/interruption.hpp"
#include "rti/launch/debugger.hpp"
#include "rti/observation/json.hpp"
#include "rti/output/printing.hpp"
#include "rti/processes.hpp"
#include "rti/recovery/replayer.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Outcome = Replayer::Outcome;

constexpr double kForEver = 1e9;

Rank find_process(const Options& options, const Roster& roster) {
  const std::string run = options.file.string();
  const std::vector<Rank> ranks = roster.find(options.federate);
  if (ranks.empty()) throw Mistake(fmt::format("{}: {}", run, roster.unknown(options.federate)));
  if (roster[ranks.front()].federate.function) {
    throw Mistake(fmt::format(R"({}: "{}" is a [[function]], whose calls are not in the journal)",
                              run, options.federate));
  }
  if (ranks.size() > 1) {
    throw Mistake(fmt::format(R"({0}: "{1}" has {2} processes. Name one of "{1}[0]" to "{1}[{3}]")",
                              run, options.federate, ranks.size(), ranks.size() - 1));
  }
  return ranks.front();
}

// Answers what has come. The newest hello counts, as a debugger may run its program many times.
class Stage {
 public:
  Stage(const std::string& address, Replayer& replayer) : server_(address), replayer_(replayer) {}

  void serve(bool tells_outcome) {
    while (interruption() == 0) {
      auto arrival = server_.receive(25ms);
      if (!arrival) return;
      if (!arrival->message) continue;
      if (std::holds_alternative<protocols::Hello>(*arrival->message)) peer_ = arrival->peer;
      if (arrival->peer != peer_) continue;
      const bool was_over = replayer_.outcome().has_value();
      const auto answers = replayer_.take(std::move(*arrival->message));
      if (const auto& outcome = replayer_.outcome(); outcome && !was_over && tells_outcome) {
        print_note("tactus: " +
                   (outcome->error.empty() ? "the replay is at its end." : outcome->error));
      }
      for (const protocols::Message& answer : answers) server_.send(arrival->peer, answer);
    }
  }

 private:
  wire::Server server_;
  Replayer& replayer_;
  std::optional<wire::Peer> peer_;
};

void replay_alone(const Federation& federation, const Launch& launch, Replayer& replayer) {
  const std::string address = wire::private_address();
  Launcher launcher({launch});
  Stage stage(address, replayer);
  launcher.start(joining_environment(federation, address, ""));
  for (auto since = Clock::now(); interruption() == 0;) {
    const std::vector<Exit> exits = launcher.exits();
    stage.serve(false);
    if (!exits.empty()) return replayer.lose(exits.front().cause);
    if (replayer.has_begun() && !replayer.outcome()) since = Clock::now();
    const double limit = replayer.outcome() ? federation.exit_timeout : federation.join_timeout;
    if (std::chrono::duration<double>(Clock::now() - since).count() < limit) continue;
    return replayer.lose(fmt::format("used up the join_timeout of {} s", limit));
  }
}

void replay_in_debugger(Federation federation, const Launch& launch, const std::string& command,
                        bool starts_the_program, Replayer& replayer) {
  const std::string address = wire::private_address();
  federation.join_timeout = kForEver;
  Debugger debugger(command, launch, joining_environment(federation, address, ""),
                    starts_the_program);
  Stage stage(address, replayer);
  while (interruption() == 0) {
    const std::optional<Exit> exit = debugger.exit();
    stage.serve(true);
    if (exit) return replayer.lose("ended with its debugger, which " + exit->cause + ",");
  }
}

std::string to_json(const Outcome& outcome, protocols::Ticks from, const Federation& federation) {
  constexpr std::array kStatuses{"agreed", "differed", "failed", "interrupted"};
  const auto seconds = [&](protocols::Ticks time) {
    return time < federation.start_time ? Json() : Json(federation.resolution.seconds(time));
  };
  Json json{{"status", kStatuses.at(static_cast<std::size_t>(outcome.status))},
            {"checkpoint", seconds(from)},
            {"time", seconds(outcome.time)}};
  if (!outcome.error.empty()) json["error"] = outcome.error;
  return dump(json);
}

}  // namespace

int replay(const Options& options) {
  EarlierRun run(options.file, JournalFiles::Mode::read, options.overrides);
  const Federation& federation = run.federation;
  const Roster roster(federation);
  const Rank rank = find_process(options, roster);
  check_commands(roster, {rank}, true);
  const Launch launch = make_launches(roster, {rank}, {}).front();

  Replayer replayer(run, roster, rank);
  print_note(replayer.from() == protocols::kBeforeTime
                 ? "Replaying from the start."
                 : fmt::format("Replaying from the checkpoint at {}.",
                               federation.resolution.text(replayer.from())));
  if (options.debugger.empty()) {
    replay_alone(federation, launch, replayer);
  } else {
    replay_in_debugger(federation, launch, options.debugger,
                       roster[rank].federate.kind == FederateKind::stdio, replayer);
  }
  replayer.interrupt();

  const Outcome outcome = replayer.outcome().value_or(Outcome{});
  if (!outcome.error.empty()) print_note("error: " + outcome.error);
  if (options.json) {
    print_out(to_json(outcome, replayer.from(), federation) + "\n");
  } else if (outcome.time >= federation.start_time) {
    print_out(fmt::format("\"{}\" agrees with the journal through {}.\n", launch.name,
                          federation.resolution.text(outcome.time)));
  } else if (outcome.status == Outcome::Status::agreed) {
    print_out(fmt::format("\"{}\" starts, and the journal has no instant of it.\n", launch.name));
  }
  if (outcome.status == Outcome::Status::interrupted) return 128 + interruption();
  return outcome.status == Outcome::Status::agreed ? 0 : 1;
}

}  // namespace tactus::rti
