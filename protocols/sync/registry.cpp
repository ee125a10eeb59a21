#include "protocols/sync/registry.hpp"

#include <array>
#include <map>

#include "protocols/sync/appointments.hpp"
#include "protocols/sync/auto.hpp"
#include "protocols/sync/bounded_lag.hpp"
#include "protocols/sync/conditional_events.hpp"
#include "protocols/sync/elastic.hpp"
#include "protocols/sync/event_horizon.hpp"
#include "protocols/sync/lookahead.hpp"
#include "protocols/sync/mixed.hpp"
#include "protocols/sync/null_messages.hpp"
#include "protocols/sync/piggyback.hpp"
#include "protocols/sync/sequential.hpp"
#include "protocols/sync/stepped.hpp"
#include "protocols/sync/superstep.hpp"
#include "protocols/sync/timewarp.hpp"
#include "protocols/sync/tne.hpp"
#include "protocols/sync/yawns.hpp"
#include "protocols/sync/zeta.hpp"

namespace tactus::protocols {
namespace {

struct Maker {
  std::string_view name;
  std::unique_ptr<Protocol> (*make)(const SyncSettings&);
};

template <class Policy>
std::unique_ptr<Protocol> make([[maybe_unused]] const SyncSettings& settings) {
  if constexpr (std::is_default_constructible_v<Policy>) {
    return std::make_unique<Policy>();
  } else {
    return std::make_unique<Policy>(settings);
  }
}

constexpr std::array kProtocols{
    Maker{"sequential", make<Sequential>},
    Maker{"stepped", make<Stepped>},
    Maker{"piggyback", make<Piggyback>},
    Maker{"superstep", make<Superstep>},
    Maker{"lookahead", make<Lookahead>},
    Maker{"yawns", make<Yawns>},
    Maker{"bounded-lag", make<BoundedLag>},
    Maker{"conditional-events", make<ConditionalEvents>},
    Maker{"tne", make<TimeOfNextEvent>},
    Maker{"null-messages", make<NullMessages>},
    Maker{"appointments", make<Appointments>},
    Maker{"event-horizon", make<EventHorizon>},
    Maker{"timewarp", make<TimeWarp>},
    Maker{"elastic", make<Elastic>},
    Maker{"zeta", make<Zeta>},
    Maker{"auto", make<Auto>},
};

}  // namespace

std::vector<std::string> protocol_names() {
  std::vector<std::string> names;
  names.reserve(kProtocols.size());
  for (const Maker& entry : kProtocols) names.emplace_back(entry.name);
  return names;
}

std::unique_ptr<Protocol> make_protocol(std::string_view name, const SyncSettings& settings) {
  for (const Maker& entry : kProtocols) {
    if (entry.name == name) return entry.make(settings);
  }
  return nullptr;
}

std::unique_ptr<Protocol> make_protocol(const std::vector<std::string>& names,
                                        const SyncSettings& settings) {
  std::map<std::string_view, std::vector<Rank>> members;
  for (Rank rank = 0; rank < names.size(); ++rank) members[names[rank]].push_back(rank);
  if (members.size() == 1) return make_protocol(names.front(), settings);
  std::vector<Mixed::Party> parties;
  parties.reserve(members.size());
  for (auto& [name, ranks] : members) {
    parties.push_back({make_protocol(name, settings), std::move(ranks)});
  }
  return std::make_unique<Mixed>(std::move(parties));
}

}  // namespace tactus::protocols
