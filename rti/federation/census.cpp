#include "rti/federation/census.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace tactus::rti {
namespace {

auto key(const protocols::Kind& kind) { return std::tie(kind.federate, kind.entity_type); }

bool same_sources(const Input& a, const Input& b) {
  return std::ranges::equal(a.sources, b.sources, [](const Source& x, const Source& y) {
    return std::tie(x.federate, x.index, x.topic) == std::tie(y.federate, y.index, y.topic);
  });
}

// The settings that only a program, with its one clock and its one value for an input, can follow.
void check_entity_model(const Federate& federate) {
  const auto forbid = [&](bool present, const Origin& origin, std::string_view cause) {
    if (!present) return;
    throw Mistake(
        fmt::format(R"({}: federate "{}" hosts entities, {})", origin, federate.name, cause));
  };
  forbid(federate.step != protocols::Ticks{0}, federate.origin_of("step"),
         federate.offset == protocols::Ticks{0}
             ? "which only their events wake. Remove its step"
             : "which only their events wake. Remove its step and offset");
  forbid(federate.phase > 0, federate.origin_of("after"),
         R"(which only their events wake. Remove its "after")");
  forbid(federate.iteration_limit > 0, federate.origin_of("iterate"),
         R"(and only a program can iterate. Remove its "iterate")");
  forbid(federate.joins_at.has_value(), federate.origin_of("joins"),
         R"(and only a program can join late. Remove its "joins")");
  forbid(federate.optional, federate.origin_of("optional"),
         R"(and only a program can be missing. Remove its "optional")");
  for (const Input& input : federate.processes.front().inputs) {
    const auto cause = [&](std::string_view key) {
      return fmt::format(R"(which get events and hold no last value. Remove "{}" from input "{}")",
                         key, input.name);
    };
    forbid(input.initial.has_value(), input.origin, cause("initial"));
    forbid(input.reduction != protocols::Reduction::none, input.origin, cause("reduce"));
  }
}

}  // namespace

Census::Census(const Roster& roster, std::vector<protocols::Declaration> declarations)
    : roster_(roster), declarations_(std::move(declarations)) {
  for (Rank rank = 0; rank < roster.size(); ++rank) {
    const auto& [federate, process] = roster[rank];
    if (hosts_entities(rank)) check_entity_model(federate);
    if (process.index > 0) {
      check_like_first(rank);
    } else if (!hosts_entities(rank)) {
      kinds_.push_back({federate.name, "", federate.processes.size()});
    } else {
      for (const auto& type : declarations_[rank].entity_types) {
        kinds_.push_back({federate.name, type.name, type.count, type.creatable});
      }
    }
  }
  std::ranges::sort(kinds_, {}, key);
}

void Census::check_like_first(Rank rank) const {
  const auto& [federate, process] = roster_[rank];
  const Rank first = rank - process.index;
  if (!hosts_entities(rank) && !hosts_entities(first)) return;
  if (declarations_[rank] != declarations_[first]) {
    throw Mistake(fmt::format(
        "{}: {} describe different entity models. Every process must declare the same types, "
        "counts, names and placement",
        federate.origin, roster_.list({first, rank})));
  }
  const auto& inputs = federate.processes.front().inputs;
  const auto differing = std::ranges::mismatch(inputs, process.inputs, same_sources).in1;
  if (differing != inputs.end()) {
    throw Mistake(fmt::format(
        R"({}: input "{}" uses {{index}}, but federate "{}" hosts entities, and its processes have )"
        "no inputs of their own",
        differing->origin, differing->name, federate.name));
  }
}

void Census::replace(Rank rank, protocols::Declaration declaration) {
  if (!declaration.entity_types.empty()) check_entity_model(roster_[rank].federate);
  declarations_[rank] = std::move(declaration);
}

std::uint32_t Census::kind_of(const std::string& federate, const std::string& entity_type) const {
  return std::ranges::lower_bound(kinds_, std::tie(federate, entity_type), {}, key) -
         kinds_.begin();
}

}  // namespace tactus::rti
