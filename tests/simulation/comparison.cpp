#include "tests/simulation/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocols/sync/registry.hpp"
#include "rti/time/timekeeping.hpp"
#include "tests/simulation/reference.hpp"
#include "tests/simulation/variants.hpp"

namespace tactus::simulation {
namespace {

std::string text_of(Moment moment) {
  return fmt::format("({}, {})", moment.time, moment.microstep);
}

std::string text_of(const Scenario& scenario, const std::vector<Received>& all, std::size_t index) {
  if (index >= all.size()) return "none";
  const Received& event = all[index];
  return fmt::format("{:x} from {} on {} for {} in the call at {}", event.word,
                     scenario.name_of(event.sender), kInputs.at(event.input), text_of(event.moment),
                     text_of(event.call));
}

std::string ending_of(const Scenario& scenario, const Result& result) {
  std::string text = fmt::format("{} at {}", result.status, result.time);
  if (result.failure) {
    return text + fmt::format(" in the call of {} at {}", scenario.name_of(result.failure->actor),
                              text_of(result.failure->moment));
  }
  text +=
      fmt::format(" with {} sent, {} delivered and the measures", result.sent, result.delivered);
  for (const auto& measure : result.measures) {
    text += measure ? fmt::format(" {}", *measure + 0) : " unknown";
  }
  return text + (result.by_formula ? ", by the formula" : "");
}

// Of each receiver's first wrong event, the earliest is most likely the cause of the others.
std::string first_wrong_event(const Scenario& scenario, const Result& expected,
                              const Result& actual) {
  std::string text;
  Moment earliest{kForever, 0};
  for (int actor = 0; actor < std::ssize(scenario.actors); ++actor) {
    const auto& wanted = expected.received[actor];
    const auto& got = actual.received[actor];
    const auto [want, have] = std::ranges::mismatch(wanted, got);
    const Moment moment = std::min(want == wanted.end() ? earliest : want->call,
                                   have == got.end() ? earliest : have->call);
    if (moment >= earliest) continue;
    earliest = moment;
    const std::size_t index = want - wanted.begin();
    text =
        fmt::format("\n  event {} of {} is {}\n  and should be {}", index, scenario.name_of(actor),
                    text_of(scenario, got, index), text_of(scenario, wanted, index));
  }
  return text;
}

// Empty if there are none.
std::string differences(const Scenario& scenario, const Result& expected, const Result& actual) {
  std::string text = first_wrong_event(scenario, expected, actual);
  const std::string wanted = ending_of(scenario, expected);
  const std::string got = ending_of(scenario, actual);
  if (got != wanted) {
    text += fmt::format("\n  it ends {}\n  and should end {}", got, wanted);
  } else if (!expected.failure && !actual.steps.empty() && actual.steps != expected.steps) {
    text += "\n  some actor's own state is not that of the end";
    for (std::size_t actor = 0; actor < expected.steps.size(); ++actor) {
      if (actual.steps[actor] == expected.steps[actor]) continue;
      text += fmt::format("\n  {} has seen {}, and should have seen {}", scenario.name_of(actor),
                          actual.steps[actor], expected.steps[actor]);
    }
  } else if (expected.failure &&
             actual.failure->cause.find(expected.failure->cause) == std::string::npos) {
    text += fmt::format("\n  its error is: {}\n  and should hold: {}", actual.failure->cause,
                        expected.failure->cause);
  }
  return text;
}

bool may_refuse(const Scenario& scenario, const std::string& sync) {
  return std::ranges::any_of(scenario.federates, [&](const Federate& federate) {
    // The run is planned before a late federate has said whether it can roll back.
    if (sync == "event-horizon") return !federate.can_roll_back || federate.joins_at;
    return sync == "null-messages" && federate.joins_at;
  });
}

// Scenarios that reach the limits on memory take most of the time, so they take turns with all but
// the reference and the most used protocols.
bool sits_out(const Scenario& scenario, const std::string& sync, std::size_t index) {
  const bool always = sync == "sequential" || sync == "lookahead" || sync == "timewarp";
  return scenario.heavy && !always && (scenario.seed + index) % 4 != 0;
}

void note_ending(const Result& result, Sightings& sightings) {
  sightings.note(result.status);
  sightings.note("stopped at time 0", result.status == "stopped" && result.time == 0);
  sightings.note("stopped by a formula", result.by_formula && !result.failure);
  if (!result.failure) return;
  const std::string& cause = result.failure->cause;
  sightings.note(cause.starts_with("broke") ? "model error" : cause);
}

Trial trial_of(const Scenario& scenario, const Result& expected, const std::string& sync) {
  const Time length = expected.time - scenario.start;
  // A starved link lets the others do much work that is undone, or lies past the stop.
  return {.sync = sync, .most_steps = 5'000'000 + 1000 * expected.delivered, .length = length};
}

std::optional<Finding> compare(const Scenario& scenario, const Result& expected,
                               const std::vector<Trial>& trials, Sightings& sightings) {
  std::optional<std::uint64_t> digest;
  for (const Trial& trial : trials) {
    const std::string& sync = trial.sync;
    const auto finding = [&](const std::string& text, bool wrong_result) {
      return Finding{fmt::format("TACTUS_SEED={} under {}{}:{}\n  Its formula: {}", scenario.seed,
                                 sync, trial.faults == Faults::none ? "" : " with faults", text,
                                 scenario.stop.formula ? scenario.stop.formula->text : "none"),
                     wrong_result};
    };
    try {
      const auto actual = run_federation(scenario, trial, sightings);
      sightings.note((trial.faults == Faults::none ? "run under " : "faults under ") + sync);
      if (actual.deviated) continue;
      // A variant's memory_limit may be less than its model sends at once.
      if (actual.failure &&
          actual.failure->cause.find("raise its memory_limit") != std::string::npos)
        continue;
      sightings.note("gave up", actual.gave_up);
      if (actual.gave_up && expected.status == "stopped")
        return finding(" it gives up too soon", true);
      if (actual.gave_up) continue;
      if (actual.ran_on && expected.status == "stopped" && actual.time > expected.time) {
        sightings.note("ran on to a prospective stop");
        if (actual.failure || actual.held_at == expected.time) continue;
      }
      const std::string text = differences(scenario, expected, actual);
      if (!text.empty()) return finding(text, true);
      if (expected.failure) continue;
      if (digest.value_or(actual.digest) != actual.digest) {
        return finding(" the digest is not that under " + trials.front().sync, true);
      }
      digest = actual.digest;
    } catch (const rti::Unfit& refusal) {
      if (!may_refuse(scenario, sync)) return finding(std::string(" ") + refusal.what(), false);
      sightings.note("refused by " + sync);
    } catch (const std::exception& error) {
      return finding(std::string(" this does not hold: ") + error.what(), false);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Finding> compare_runs(const Scenario& scenario, Sightings& sightings,
                                    Sabotage sabotage) {
  const Result expected = run_reference(scenario);
  note_ending(expected, sightings);
  std::vector<std::string> protocols = protocols::protocol_names();
  protocols.emplace_back(kMixed);
  std::vector<Trial> trials;
  for (std::size_t index = 0; index < protocols.size(); ++index) {
    if (sits_out(scenario, protocols[index], index)) continue;
    trials.emplace_back(trial_of(scenario, expected, protocols[index])).sabotage = sabotage;
  }
  return compare(scenario, expected, trials, sightings);
}

std::optional<Finding> compare_with_faults(const Scenario& scenario, Sightings& sightings) {
  const Result expected = run_reference(scenario);
  note_ending(expected, sightings);
  Dice dice(~scenario.seed);
  Trial disturbed = trial_of(scenario, expected, draw_journaled_sync(scenario, dice));
  disturbed.faults = dice.percent(10) ? Faults::fickle : Faults::crashes;
  std::vector<Trial> trials{disturbed};
  if (!expected.failure) trials.insert(trials.begin(), trial_of(scenario, expected, "lookahead"));
  return compare(scenario, expected, trials, sightings);
}

}  // namespace tactus::simulation
