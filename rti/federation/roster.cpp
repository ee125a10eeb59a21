#include "rti/federation/roster.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/spelling.hpp"
#include "protocols/sync/protocol.hpp"
#include "protocols/sync/registry.hpp"

namespace tactus::rti {
namespace {

std::map<std::string, std::set<std::string>> names_read(const Federation& federation) {
  std::map<std::string, std::set<std::string>> names;
  const auto add = [&](const std::vector<Source>& sources) {
    for (const Source& source : sources) names[source.federate].insert(source.topic);
  };
  add(federation.recorded_topics);
  for (const Federate& federate : federation.federates) {
    for (const Process& process : federate.processes) {
      for (const Input& input : process.inputs) add(input.sources);
    }
  }
  for (const auto* expressions : {&federation.conditions, &federation.pauses, &federation.measures,
                                  &federation.recorded_attributes}) {
    for (const NamedExpression& named : *expressions) {
      for (const auto& [kind, name, column] : named.expression.references()) {
        const bool built_in = name == "id" || name == "local_clock" || name == "messages_received";
        if (!built_in) names[kind].insert(name);
      }
    }
  }
  return names;
}

}  // namespace

Roster::Roster(const Federation& federation)
    : federation_(federation), wanted_(names_read(federation)) {
  for (const Federate& federate : federation.federates) {
    for (const Process& process : federate.processes) seats_.push_back({federate, process});
  }
  direct_ = federation.direct_routing ||
            protocols::make_protocol(syncs(), federation.sync_settings)->needs_direct_links();
}

std::vector<std::string> Roster::syncs() const {
  std::vector<std::string> names;
  names.reserve(seats_.size());
  for (const Seat& seat : seats_) {
    // A worker runs under none, and must not make a mixture of the others.
    const Federate& federate =
        seat.federate.function
            ? *std::ranges::find(federation_.federates, false, &Federate::function)
            : seat.federate;
    names.push_back(federate.sync.empty() ? federation_.sync : federate.sync);
  }
  return names;
}

bool Roster::is_read(const std::string& kind, const std::string& name) const {
  return is_read(kind) && wanted_.at(kind).contains(name);
}

std::vector<Rank> Roster::everyone() const {
  std::vector<Rank> ranks;
  for (Rank rank = 0; rank < size(); ++rank) {
    if (!seats_[rank].federate.gateway) ranks.push_back(rank);
  }
  return ranks;
}

std::vector<std::string> Roster::federates() const {
  std::vector<std::string> names;
  for (const Federate& federate : federation_.federates) {
    if (!federate.gateway) names.push_back(federate.name);
  }
  return names;
}

std::vector<Rank> Roster::find(std::string_view name) const {
  const std::string_view stem = name.substr(0, name.find('['));
  const auto first = std::ranges::partition_point(
      seats_, [&](const Seat& seat) { return seat.federate.name < stem; });
  std::vector<Rank> ranks;
  for (auto seat = first; seat != seats_.end() && seat->federate.name == stem; ++seat) {
    if (name == stem || name == fmt::format("{}[{}]", stem, seat->process.index)) {
      ranks.push_back(seat - seats_.begin());
    }
  }
  return ranks;
}

std::string Roster::unknown(std::string_view name) const {
  std::vector<std::string> known;
  known.reserve(seats_.size());
  for (const Seat& seat : seats_) {
    if (seat.process.index == 0) known.push_back(seat.federate.name);
    known.push_back(seat.process.name);
  }
  return fmt::format(R"(federation "{}" has no federate "{}".{})", federation_.name, name,
                     formats::did_you_mean(name, known));
}

protocols::Welcome Roster::welcome(Rank rank) const {
  const auto& [federate, process] = seats_[rank];
  protocols::Welcome welcome;
  welcome.federate = federate.name;
  welcome.origin = federate.origin;
  welcome.index = process.index;
  welcome.count = static_cast<std::uint32_t>(federate.processes.size());
  welcome.seed = federation_.seed;
  welcome.tick = federation_.resolution.tick();
  welcome.step = federate.step;
  welcome.lookahead = federate.lookahead;
  for (const Parameter& parameter : process.parameters) {
    welcome.parameters.push_back({parameter.name, parameter.value, parameter.origin});
  }
  for (const Input& input : process.inputs) {
    welcome.inputs.push_back({input.name, input.initial, input.reduction});
  }
  welcome.offset = federate.offset;
  welcome.phase = federate.phase;
  welcome.iteration_limit = federate.iteration_limit;
  welcome.iteration_tolerance = federate.iteration_tolerance;
  welcome.start_time = federation_.start_time;
  if (federate.joins_at && federate.joins_at != protocols::kEndOfTime) {
    // Its own run starts later, and its steps stay where they would be.
    const std::int64_t step = std::max<std::int64_t>(count(federate.step), 1);
    const auto ahead =
        count(distance(*federate.joins_at, add(welcome.start_time, federate.offset)));
    welcome.offset = protocols::Ticks{ahead >= 0 ? ahead : (ahead % step + step) % step};
    welcome.start_time = *federate.joins_at;
  }
  welcome.start_date = federation_.start_date;
  welcome.direct = has_direct_links(rank);
  welcome.optional = federate.optional;
  welcome.optimism = federate.optimism;
  welcome.function = federate.function;
  welcome.file = process.file;
  for (const Parameter& option : process.options) {
    welcome.options.push_back({option.name, option.value, option.origin});
  }
  if (const auto names = wanted_.find(federate.name); names != wanted_.end()) {
    welcome.wanted.assign(names->second.begin(), names->second.end());
  }
  welcome.until = federation_.until.value_or(protocols::kEndOfTime);
  welcome.forks = federate.forks;
  welcome.restarts = federate.restart > 0;
  return welcome;
}

bool Roster::has_direct_links(Rank rank) const {
  return direct_ && !federation_.journal && seats_[rank].federate.can_link_directly();
}

std::string Roster::list(const std::vector<Rank>& ranks) const {
  constexpr std::size_t kMostNamed = 20;
  const auto is_worker = [this](Rank rank) { return seats_[rank].federate.function; };
  std::string text =
      !ranks.empty() && std::ranges::all_of(ranks, is_worker) ? "function" : "federate";
  text += ranks.size() == 1 ? " " : "s ";
  for (std::size_t index = 0; index < ranks.size(); ++index) {
    if (index == kMostNamed) return text + fmt::format(" and {} more", ranks.size() - index);
    if (index > 0) text += index + 1 == ranks.size() ? " and " : ", ";
    text += '"' + seats_[ranks[index]].process.name + '"';
  }
  return text;
}

}  // namespace tactus::rti
