#include "rti/routing/conversions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "formats/spelling.hpp"
#include "rti/routing/units.hpp"

namespace tactus::rti {
namespace {

using protocols::Conversion;
using protocols::Port;

std::string declared_unit(const std::vector<Port>& ports, const std::string& name) {
  const auto port = std::ranges::find(ports, name, &Port::name);
  return port == ports.end() ? "" : port->unit;
}

std::string file_unit(const Federate& federate, const std::string& topic) {
  const auto found = federate.units.find(topic);
  return found == federate.units.end() ? "" : found->second;
}

bool same_unit(const std::string& a, const std::string& b) {
  try {
    return unit_change(a, b) == UnitChange{};
  } catch (const UnitError&) {
    return false;
  }
}

// Judges pairs of units. Replicas bring the same pair and the same mistake many times over.
class Judge {
 public:
  explicit Judge(std::vector<std::string>& mistakes) : mistakes_(mistakes) {}

  std::optional<UnitChange> change(const Federate& reader, const Source& source,
                                   const std::string& given, const std::string& wanted) {
    if (const auto known = changes_.find({given, wanted}); known != changes_.end()) {
      return known->second;
    }
    try {
      return changes_[{given, wanted}] = unit_change(given, wanted);
    } catch (const UnitError& error) {
      refuse(reader, source, given, wanted, error.what());
      return std::nullopt;
    }
  }

  void refuse(const Federate& reader, const Source& source, const std::string& given,
              const std::string& wanted, const std::string& cause) {
    report(
        source.origin,
        fmt::format(R"(federate "{}" reads "{}.{}" in "{}", but it is published in "{}", and {})",
                    reader.name, source.federate, source.topic, wanted, given, cause));
  }

  void report(const Origin& origin, const std::string& cause) {
    std::string line = origin + ": " + cause;
    if (std::ranges::count(mistakes_, line) == 0) mistakes_.push_back(std::move(line));
  }

 private:
  std::vector<std::string>& mistakes_;
  std::map<std::pair<std::string, std::string>, UnitChange> changes_;
};

class Planner {
 public:
  Planner(const Census& census, std::vector<std::string>& mistakes)
      : census_(census), roster_(census.roster()), judge_(mistakes) {}

  void check_topics(Rank rank) {
    const Federate& federate = roster_[rank].federate;
    for (const auto& [topic, unit] : federate.units) {
      const Origin& origin = federate.origin_of("units." + topic);
      check_agreement(federate, topic, declared_unit(census_.declaration(rank).topics, topic), unit,
                      origin);
      if (roster_[rank].process.index == 0) check_published(federate, topic, origin);
    }
  }

  void plan(Rank rank, const Input& input, std::uint32_t number, std::vector<Conversion>& all) {
    const Federate& reader = roster_[rank].federate;
    const std::string declared = declared_unit(census_.declaration(rank).inputs, input.name);
    if (!check_agreement(reader, input.name, declared, input.unit, input.origin)) return;
    const std::string& wanted = input.unit.empty() ? declared : input.unit;
    if (wanted.empty()) return;

    // An event tells its sender and its input but not its topic, hence one change for a federate.
    std::map<std::string, Reading> readings;
    for (const Source& source : input.sources) {
      for (const Rank sender : senders_of(source)) {
        const auto reading = read(reader, source, sender, wanted);
        if (!reading) continue;
        const Reading& first = readings.emplace(source.federate, *reading).first->second;
        if (first.change == reading->change) continue;
        judge_.report(
            source.origin,
            fmt::format(R"(input "{}" of federate "{}" reads {} and {}, which need different )"
                        R"(conversions to "{}". Give them one unit, or an input each.)",
                        input.name, reader.name, describe(first), describe(*reading), wanted));
        break;
      }
    }
    for (std::uint32_t kind = 0; kind < census_.kinds().size(); ++kind) {
      const auto reading = readings.find(census_.kinds()[kind].federate);
      if (reading == readings.end() || reading->second.change == UnitChange{}) continue;
      all.push_back({number, kind, reading->second.change.scale, reading->second.change.offset});
    }
  }

 private:
  struct Reading {
    Rank sender;
    std::string topic;
    std::string unit;
    UnitChange change;
  };

  bool may_publish(Rank rank, const std::string& topic) const {
    const protocols::Declaration& declaration = census_.declaration(rank);
    return declaration.late_outputs ||
           std::ranges::count(declaration.topics, topic, &Port::name) > 0;
  }

  std::vector<Rank> senders_of(const Source& source) const {
    std::vector<Rank> ranks = roster_.find(source.federate);
    if (source.index) ranks = {ranks[*source.index]};
    std::erase_if(ranks, [&](Rank rank) { return !may_publish(rank, source.topic); });
    return ranks;
  }

  std::optional<Reading> read(const Federate& reader, const Source& source, Rank sender,
                              const std::string& wanted) {
    const Federate& publisher = roster_[sender].federate;
    const std::string written = file_unit(publisher, source.topic);
    const std::string given =
        written.empty() ? declared_unit(census_.declaration(sender).topics, source.topic) : written;
    const auto change = judge_.change(reader, source, given, wanted);
    if (!change) return std::nullopt;
    // For a reader that is late too, the outcome would otherwise depend on who comes first.
    if (publisher.joins_at && written.empty() && *change != UnitChange{}) {
      judge_.refuse(reader, source, given, wanted,
                    fmt::format(R"("{0}" joins late, when conversions are already fixed. Add )"
                                R"(units = {{ {1} = "{2}" }} to federate "{0}" in the file.)",
                                publisher.name, source.topic, given));
      return std::nullopt;
    }
    return Reading{sender, source.topic, given, *change};
  }

  std::string describe(const Reading& reading) const {
    return fmt::format(R"("{}.{}" {})", roster_[reading.sender].process.name, reading.topic,
                       reading.unit.empty() ? "with no unit" : R"(in ")" + reading.unit + '"');
  }

  bool check_agreement(const Federate& federate, const std::string& port,
                       const std::string& declared, const std::string& written,
                       const Origin& origin) {
    if (same_unit(declared, written)) return true;
    judge_.report(origin, fmt::format(R"(the file gives "{}" of federate "{}" the unit "{}", but )"
                                      R"(its program declares "{}". Remove the file's.)",
                                      port, federate.name, written, declared));
    return false;
  }

  void check_published(const Federate& federate, const std::string& topic, const Origin& origin) {
    std::vector<std::string> known;
    for (const Rank rank : roster_.find(federate.name)) {
      if (may_publish(rank, topic)) return;
      for (const Port& port : census_.declaration(rank).topics) known.push_back(port.name);
    }
    judge_.report(
        origin, fmt::format(R"("units" names "{}", but federate "{}" has no such topic.{})", topic,
                            federate.name, formats::did_you_mean(topic, known)));
  }

  const Census& census_;
  const Roster& roster_;
  Judge judge_;
};

}  // namespace

std::vector<std::vector<Conversion>> plan_conversions(
    const Census& census, const std::vector<std::vector<std::string>>& inputs,
    std::vector<std::string>& mistakes) {
  const Roster& roster = census.roster();
  Planner planner(census, mistakes);
  std::vector<std::vector<Conversion>> conversions(roster.size());
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    planner.check_topics(rank);
    for (const Input& input : roster[rank].process.inputs) {
      const auto name = std::ranges::find(inputs[rank], input.name);
      if (name == inputs[rank].end()) continue;  // Routing reports it.
      planner.plan(rank, input, static_cast<std::uint32_t>(name - inputs[rank].begin()),
                   conversions[rank]);
    }
  }
  return conversions;
}

void check_units(const Federation& federation) {
  std::vector<std::string> mistakes;
  Judge judge(mistakes);
  for (const Federate& reader : federation.federates) {
    for (const Process& process : reader.processes) {
      for (const Input& input : process.inputs) {
        for (const Source& source : input.sources) {
          const auto publisher =
              std::ranges::lower_bound(federation.federates, source.federate, {}, &Federate::name);
          judge.change(reader, source, file_unit(*publisher, source.topic), input.unit);
        }
      }
    }
  }
  if (!mistakes.empty()) throw Mistake(fmt::format("{}", fmt::join(mistakes, "\n")));
}

}  // namespace tactus::rti
