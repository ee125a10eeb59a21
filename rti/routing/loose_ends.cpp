#include "rti/routing/loose_ends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/spelling.hpp"
#include "rti/federation/graph.hpp"
#include "rti/federation/kinds.hpp"

namespace tactus::rti {
namespace {

// Each once, in the order in which they were found.
class Warnings {
 public:
  void add(std::string warning) {
    if (seen_.insert(warning).second) all.push_back(std::move(warning));
  }
  void add_unread(const Origin& origin, const Federate& federate, const std::string& topic) {
    add(fmt::format(R"({}: nobody reads "{}.{}")", origin, federate.name, topic));
  }

  std::vector<std::string> all;

 private:
  std::set<std::string> seen_;
};

void doubt_source(const Federation& federation, const Federate& reader, const Source& source,
                  Warnings& warnings) {
  const Federate& sender =
      *std::ranges::lower_bound(federation.federates, source.federate, {}, &Federate::name);
  const std::string reading = fmt::format(R"({}: federate "{}" reads "{}.{}")", source.origin,
                                          reader.name, source.federate, source.topic);
  if (sender.kind == FederateKind::recorder)
    return warnings.add(reading + ", which nobody publishes: a recorder has no topics");
  if (sender.units.empty() || sender.units.contains(source.topic)) return;
  std::vector<std::string> known;
  known.reserve(sender.units.size());
  for (const auto& [topic, unit] : sender.units) known.push_back(topic);
  warnings.add(reading + ", which perhaps nobody publishes: it is not among that one's units." +
               formats::did_you_mean(source.topic, known));
}

}  // namespace

std::vector<std::string> loose_ends_in_file(const Roster& roster) {
  Warnings warnings;
  for (const Federate& federate : roster.federation().federates) {
    for (const Process& process : federate.processes) {
      for (const Input& input : process.inputs) {
        for (const Source& source : input.sources)
          doubt_source(roster.federation(), federate, source, warnings);
      }
    }
    for (const auto& [topic, unit] : federate.units) {
      if (!roster.is_read(federate.name, topic))
        warnings.add_unread(federate.origin_of("units." + topic), federate, topic);
    }
    const bool is_for_others =
        runs_a_file(federate.kind) && federate.kind != FederateKind::recorder;
    if (is_for_others && !roster.is_read(federate.name)) {
      warnings.add(fmt::format(R"({}: nobody reads anything of federate "{}")", federate.origin,
                               federate.name));
    }
  }
  return std::move(warnings.all);
}

std::vector<std::string> loose_ends(const Census& census, const std::vector<Unconfirmed>& wanted) {
  const Roster& roster = census.roster();
  Warnings warnings;
  for (const Rank rank : roster.everyone()) {
    const auto& [federate, process] = roster[rank];
    const protocols::Declaration& declared = census.declaration(rank);
    // A line of the line protocol declares names, and not which way they go.
    // Entities also get events from each other, by the names of their inputs.
    const bool tells_ways = federate.kind != FederateKind::stdio && declared.entity_types.empty();
    const auto has_source = [&](const std::string& name) {
      return std::ranges::count(process.inputs, name, &Input::name) > 0;
    };
    for (const protocols::Port& input : declared.inputs) {
      if (!tells_ways || has_source(input.name)) continue;
      warnings.add(fmt::format(R"({}: nobody publishes to the input "{}" of federate "{}")",
                               federate.origin, input.name, federate.name));
    }
    for (const protocols::Port& topic : declared.topics) {
      const auto reads = [&](const auto& type) { return roster.is_read(type.name, topic.name); };
      if (roster.is_read(federate.name, topic.name) || has_source(topic.name) ||
          std::ranges::any_of(declared.entity_types, reads))
        continue;
      warnings.add_unread(federate.origin, federate, topic.name);
    }
  }
  for (const Unconfirmed& want : wanted) {
    const Federate& federate = roster[want.ranks.front()].federate;
    if (federate.joins_at) continue;
    warnings.add(fmt::format(R"({}: federate "{}" has not declared "{}", so perhaps nobody {} it)",
                             want.origin, federate.name, want.name,
                             want.topic ? "publishes" : "sets"));
  }
  return std::move(warnings.all);
}

// Inputs do not wake one that has a step, and those that iterate mean it.
std::vector<std::string> cycles_without_lookahead(const Federation& federation) {
  const auto& federates = federation.federates;
  std::vector<Edge> edges = edges_of(federation);
  std::erase_if(edges, [&](const Edge& edge) {
    const Federate& receiver = federates[edge.to];
    return edge.lookahead != protocols::Ticks{0} || receiver.step != protocols::Ticks{0} ||
           receiver.iteration_limit > 0;
  });
  const auto components = find_components(federates.size(), edges);
  std::map<std::size_t, std::set<std::size_t>> cycles;
  for (const Edge& edge : edges) {
    if (components[edge.from] == components[edge.to]) cycles[components[edge.to]].insert(edge.to);
  }
  std::vector<std::string> warnings;
  for (const auto& [component, members] : cycles) {
    std::vector<std::string> names;
    for (const std::size_t member : members) names.push_back('"' + federates[member].name + '"');
    warnings.push_back(fmt::format(
        "{}: there is a cycle with no lookahead through {}. They can only take turns, and the run "
        "fails if they answer each other without end at one instant",
        federates[*members.begin()].origin, fmt::join(names, ", ")));
  }
  return warnings;
}

}  // namespace tactus::rti
