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

struct Entry {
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
    Entry{"sequential", make<Sequential>},
    Entry{"stepped", make<Stepped>},
    Entry{"piggyback", make<Piggyback>},
    Entry{"superstep", make<Superstep>},
    Entry{"lookahead", make<Lookahead>},
    Entry{"yawns", make<Yawns>},
    Entry{"bounded-lag", make<BoundedLag>},
    Entry{"conditional-events", make<ConditionalEvents>},
    Entry{"tne", make<TimeOfNextEvent>},
    Entry{"null-messages", make<NullMessages>},
    Entry{"appointments", make<Appointments>},
    Entry{"event-horizon", make<EventHorizon>},
    Entry{"timewarp", make<TimeWarp>},
    Entry{"elastic", make<Elastic>},
    Entry{"zeta", make<Zeta>},
    Entry{"auto", make<Auto>},
};

}  // namespace

std::vector<std::string> protocol_names() {
  std::vector<std::string> names;
  names.reserve(kProtocols.size());
  for (const Entry& entry : kProtocols) names.emplace_back(entry.name);
  return names;
}

std::unique_ptr<Protocol> make_protocol(std::string_view name, const SyncSettings& settings) {
  for (const Entry& entry : kProtocols) {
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
