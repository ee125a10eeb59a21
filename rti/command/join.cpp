// `tactus join`: starts a federate's processes for an RTI elsewhere, and watches both for each
// other.
#include <fmt/core.h>

#include <thread>

#include "protocols/wire/client.hpp"
#include "rti/command/verbs.hpp"
#include "rti/interruption.hpp"
#include "rti/output/printing.hpp"
#include "rti/processes.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using protocols::Status;

constexpr auto kPatience = 25ms;
constexpr double kGraceSeconds = 1;
// A scheduler signals the RTI and the federates at about the same time, in any order.
constexpr auto kTimeForTheRtisSignal = 5s;

class Delegate {
 public:
  Delegate(const Options& options, const Roster& roster, const std::vector<Rank>& ranks,
           const std::filesystem::path& run_folder)
      : options_(options),
        federation_(roster.federation()),
        federate_(roster[ranks.front()].federate),
        launcher_(make_launches(roster, ranks, run_folder)) {
    hello_.launcher = true;
    hello_.federation = federation_.name;
    for (const Rank rank : ranks) hello_.names.push_back(roster[rank].process.name);
    if (ranks.size() == federate_.processes.size()) hello_.names = {federate_.name};
  }

  int serve() {
    if (!be_admitted()) return 128 + interruption();
    launcher_.start(joining_environment(federation_, options_.address, "", options_.keys));
    std::optional<protocols::End> end = follow();
    if (!end && interruption() != 0) end = give_up();

    if (end && end->status >= Status::interrupted) {
      await_exits(launcher_, kGraceSeconds, result_);
      const std::string cause = end->status == Status::failed
                                    ? "the run has failed: " + end->error
                                    : "the run was interrupted at the RTI";
      if (!options_.stay) throw std::runtime_error(cause);
      if (options_.verb == Options::Verb::join) print_note("Leaving, since " + cause);
      return 0;
    }
    await_exits(launcher_, federation_.exit_timeout, result_);
    print_warnings(result_.warnings);
    return interruption() == 0 || (end && options_.stay) ? 0 : 128 + interruption();
  }

 private:
  // None if interrupted.
  std::optional<protocols::Message> knock() {
    std::optional<wire::Keys> keys;
    if (!options_.keys.empty())
      keys = wire::read_keys(options_.keys, wire::holder_for(federate_.name));
    client_.emplace(options_.address, std::move(keys)).send(hello_);
    for (int waits = 1; interruption() == 0; ++waits) {
      if (auto answer = client_->receive(kPatience)) return answer;
      client_->expect_answer_within(federation_.join_timeout);
      if (waits == 2s / kPatience) print_note("Waiting for the RTI at " + options_.address);
    }
    return std::nullopt;
  }

  // One that a scheduler has started again is refused until the RTI misses its predecessor.
  bool be_admitted() {
    const auto began = std::chrono::steady_clock::now();
    while (const auto answer = knock()) {
      const auto* refusal = std::get_if<protocols::Refusal>(&*answer);
      if (refusal == nullptr) return true;
      const std::chrono::duration<double> waited = std::chrono::steady_clock::now() - began;
      if (!options_.stay || federate_.restart == 0 || waited.count() >= federation_.join_timeout) {
        throw std::runtime_error(fmt::format(R"(the RTI at {} refuses "{}": {})", options_.address,
                                             hello_.names.front(), refusal->reason));
      }
      std::this_thread::sleep_for(500ms);
    }
    return false;
  }

  // Passes exits on until the RTI has no more use for this launcher. Returns how the run ended, or
  // none if it goes on without these processes or a signal has come.
  std::optional<protocols::End> follow() {
    while (interruption() == 0) {
      for (const Exit& exit : launcher_.exits()) {
        client_->send(protocols::Exited{exit.name, exit.cause, exit.clean});
        note_late_exit(exit, result_);
      }
      const auto message = client_->receive(kPatience);
      if (!message) continue;
      if (const auto* end = std::get_if<protocols::End>(&*message)) return *end;
      if (std::holds_alternative<protocols::Release>(*message) && !options_.stay) break;
      if (const auto* restart = std::get_if<protocols::Restart>(&*message)) {
        std::erase_if(result_.warnings, [&](const std::string& warning) {
          return warning.starts_with("federate \"" + restart->name + '"');
        });
        launcher_.restart(restart->name);
      }
    }
    return std::nullopt;
  }

  // After a signal. Returns the run's end if the RTI has had the signal too.
  std::optional<protocols::End> give_up() {
    for (auto waited = 0ms; options_.stay && waited < kTimeForTheRtisSignal; waited += kPatience) {
      const auto message = client_->receive(kPatience);
      if (message && std::holds_alternative<protocols::End>(*message))
        return std::get<protocols::End>(*message);
    }
    for (const std::string& name : launcher_.running()) {
      client_->send(protocols::Exited{
          name, fmt::format("was ended by signal {} to `tactus join`", interruption())});
    }
    // An answer shows that the cause has got through.
    for (auto waited = 0ms; waited < 1s; waited += kPatience) {
      const auto message = client_->receive(kPatience);
      if (message && !std::holds_alternative<protocols::Probe>(*message)) break;
    }
    return std::nullopt;
  }

  const Options& options_;
  const Federation& federation_;
  const Federate& federate_;
  protocols::Hello hello_;
  Launcher launcher_;
  std::optional<wire::Client> client_;
  Result result_;
};

}  // namespace

int join_with(const Options& options, const Roster& roster, const std::vector<Rank>& ranks,
              const std::filesystem::path& run_folder) {
  check_commands(roster, ranks, true);
  return Delegate(options, roster, ranks, run_folder).serve();
}

int join(const Options& options, const Roster& roster) {
  const std::vector<Rank> ranks = roster.find(options.federate);
  if (ranks.empty()) {
    throw Mistake(fmt::format("{}: {}", options.file.string(), roster.unknown(options.federate)));
  }
  return join_with(options, roster, ranks, {});
}

}  // namespace tactus::rti
