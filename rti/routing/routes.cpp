#include "rti/routing/routes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/spelling.hpp"
#include "rti/routing/conversions.hpp"

namespace tactus::rti {
namespace {

using protocols::Port;
using protocols::Target;

const Port* find_port(const std::vector<Port>& ports, const std::string& name) {
  const auto found = std::ranges::find(ports, name, &Port::name);
  return found == ports.end() ? nullptr : &*found;
}

std::vector<std::string> names_of(const std::vector<Port>& ports) {
  std::vector<std::string> names;
  names.reserve(ports.size());
  for (const Port& port : ports) names.push_back(port.name);
  return names;
}

template <class T>
void add_once(std::vector<T>& all, T one) {
  if (std::ranges::find(all, one) == all.end()) all.push_back(std::move(one));
}

class Router {
 public:
  explicit Router(const Census& census) : census_(census), roster_(census.roster()) {
    routing_.routes.resize(roster_.size());
    routing_.channels.resize(roster_.size());
    for (Rank rank = 0; rank < roster_.size(); ++rank) add_member(rank);
    for (Rank rank = 0; rank < roster_.size(); ++rank) {
      // The processes of an entity model subscribe as one.
      if (census.hosts_entities(rank) && roster_[rank].process.index > 0) continue;
      for (const Input& input : roster_[rank].process.inputs) subscribe(rank, input);
    }
    routing_.conversions = plan_conversions(census, routing_.inputs, mistakes_);
  }

  Routing finish() && {
    if (!mistakes_.empty()) throw Mistake(fmt::format("{}", fmt::join(mistakes_, "\n")));
    for (protocols::Terms& terms : routing_.terms) {
      std::ranges::sort(terms.successors, {}, &protocols::Link::peer);
      const auto repeats = std::ranges::unique(terms.successors, {}, &protocols::Link::peer);
      terms.successors.erase(repeats.begin(), repeats.end());
    }
    return std::move(routing_);
  }

 private:
  void add_member(Rank rank) {
    const auto& [federate, process] = roster_[rank];
    auto& inputs = routing_.inputs.emplace_back();
    if (federate.joins_at) {
      // Senders number these before it has declared any.
      for (const Input& input : process.inputs) inputs.push_back(input.name);
    } else {
      inputs = names_of(census_.declaration(rank).inputs);
    }
    std::ranges::sort(inputs);

    protocols::Terms& terms = routing_.terms.emplace_back();
    terms.name = process.name;
    terms.lookahead = federate.lookahead;
    terms.joins_at = federate.joins_at;
    // One that may vanish could leave speculative sends that nobody retracts.
    terms.can_roll_back = census_.declaration(rank).can_roll_back && !federate.optional;
    terms.overrun = federate.overrun;
    terms.bystander = federate.function || census_.declaration(rank).bystander;
    terms.can_link_directly =
        federate.can_link_directly() && !census_.roster().federation().journal;
    if (census_.hosts_entities(rank))
      link(rank, rank - process.index, federate.processes.size(), nullptr);
  }

  void link(Rank from, Rank first, Rank count, const LinkSetting* setting) {
    // The protocols may count on a link's delay too.
    const protocols::Ticks lookahead = setting == nullptr
                                           ? roster_[from].federate.lookahead
                                           : add(setting->lookahead, setting->channel.delay);
    for (Rank to = first; to < first + count; ++to) {
      if (to == from) continue;
      routing_.terms[from].successors.push_back(
          {to, lookahead, roster_.has_direct_links(from) && roster_.has_direct_links(to)});
    }
  }

  const LinkSetting* setting_of(const std::string& from, const std::string& to) const {
    for (const LinkSetting& link : roster_.federation().links) {
      if (link.from == from && link.to == to) return &link;
    }
    return nullptr;
  }

  // Its number among the sender's channels.
  std::uint32_t channel_of(Rank sender, const LinkSetting* setting) {
    if (setting == nullptr || setting->channel == protocols::Channel{}) return 0;
    auto& channels = routing_.channels[sender];
    add_once(channels, setting->channel);
    return std::ranges::find(channels, setting->channel) - channels.begin() + 1;
  }

  void subscribe(Rank rank, const Input& input) {
    const auto& declared = census_.declaration(rank).inputs;
    if (find_port(declared, input.name) == nullptr) {
      return add_once(
          mistakes_,
          fmt::format(R"({}: federate "{}" has no input "{}".{})", input.origin,
                      roster_[rank].federate.name, input.name,
                      declared.empty() ? " A program declares its inputs before it first advances"
                                       : formats::did_you_mean(input.name, names_of(declared))));
    }
    const auto targets = targets_of(rank, input.name);
    for (const Source& source : input.sources) {
      const LinkSetting* setting = setting_of(source.federate, roster_[rank].federate.name);
      for (const Rank sender : senders_of(source, roster_[rank].federate)) {
        auto& routes = routing_.routes[sender];
        auto route = std::ranges::find(routes, source.topic, &protocols::Route::topic);
        if (route == routes.end()) route = routes.insert(route, {source.topic, {}});
        for (Target target : targets) {
          if (setting != nullptr) target.lookahead = setting->lookahead;
          target.channel = channel_of(sender, setting);
          route->targets.push_back(target);
          link(sender, target.first_rank, target.ranks, setting);
        }
      }
    }
  }

  std::vector<Target> targets_of(Rank rank, const std::string& input) const {
    const auto& [federate, process] = roster_[rank];
    const auto& inputs = routing_.inputs[rank];
    const auto number =
        static_cast<std::uint32_t>(std::ranges::find(inputs, input) - inputs.begin());
    if (!census_.hosts_entities(rank)) {
      return {{{census_.kind_of(federate.name, ""), process.index}, number, rank, 1}};
    }
    std::vector<Target> targets;
    for (const protocols::EntityType& type : census_.declaration(rank).entity_types) {
      if ((type.count == 0 && !type.creatable) ||
          std::ranges::find(type.inputs, input) == type.inputs.end()) {
        continue;
      }
      targets.push_back({{census_.kind_of(federate.name, type.name), protocols::kEveryInstance},
                         number,
                         rank,
                         static_cast<std::uint32_t>(federate.processes.size())});
    }
    return targets;
  }

  // The processes that may publish `source`.
  std::vector<Rank> senders_of(const Source& source, const Federate& reader) {
    const auto complain = [&](const std::string& cause) {
      add_once(mistakes_, fmt::format(R"({}: federate "{}" reads "{}.{}"{})", source.origin,
                                      reader.name, source.federate, source.topic, cause));
    };
    std::vector<Rank> ranks = roster_.find(source.federate);
    if (source.index && census_.hosts_entities(ranks.front())) {
      complain(
          " from one process, but that federate hosts entities, and its processes have no "
          "topics of their own. Remove the index");
    }
    if (source.index) ranks = {ranks[*source.index]};

    std::vector<Rank> senders;
    bool declared = false;
    for (const Rank rank : ranks) {
      const Port* topic = find_port(census_.declaration(rank).topics, source.topic);
      if (topic != nullptr || census_.declaration(rank).late_outputs) senders.push_back(rank);
      declared = declared || topic != nullptr;
    }
    if (senders.empty()) {
      complain(", which nobody publishes." + suggestion(source, ranks.front()));
    } else if (!declared) {
      add_once(routing_.unconfirmed, Unconfirmed{senders, source.topic, true, source.origin});
    }
    return senders;
  }

  std::string suggestion(const Source& source, Rank rank) const {
    std::vector<std::string> known;
    for (const Port& topic : census_.declaration(rank).topics) {
      known.push_back(source.federate + "." + topic.name);
    }
    return formats::did_you_mean(source.federate + "." + source.topic, known);
  }

  const Census& census_;
  const Roster& roster_;
  Routing routing_;
  std::vector<std::string> mistakes_;
};

}  // namespace

Routing make_routing(const Census& census) { return Router(census).finish(); }

}  // namespace tactus::rti
