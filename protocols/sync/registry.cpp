#include "protocols/sync/registry.hpp"

#include <array>

#include "protocols/sync/lookahead.hpp"
#include "protocols/sync/piggyback.hpp"
#include "protocols/sync/sequential.hpp"
#include "protocols/sync/timewarp.hpp"

namespace tactus::protocols {
namespace {

struct Entry {
  std::string_view name;
  std::unique_ptr<Protocol> (*make)();
};

template <class Policy>
std::unique_ptr<Protocol> make() {
  return std::make_unique<Policy>();
}

constexpr std::array kProtocols{
    Entry{"sequential", make<Sequential>},
    Entry{"piggyback", make<Piggyback>},
    Entry{"lookahead", make<Lookahead>},
    Entry{"timewarp", make<TimeWarp>},
};

}  // namespace

std::vector<std::string> protocol_names() {
  std::vector<std::string> names;
  names.reserve(kProtocols.size());
  for (const Entry& entry : kProtocols) names.emplace_back(entry.name);
  return names;
}

std::unique_ptr<Protocol> make_protocol(std::string_view name) {
  for (const Entry& entry : kProtocols) {
    if (entry.name == name) return entry.make();
  }
  return nullptr;
}

// A model that is spread over processes with no lookahead pays a round for every tag under any
// conservative protocol. Everywhere else, saving states costs more than it gains.
std::string pick_protocol(const Ledger& ledger) {
  for (Rank rank = 0; rank < ledger.size(); ++rank) {
    const Terms& terms = ledger[rank].terms;
    if (terms.shares_model && terms.lookahead == Ticks{0} && terms.can_roll_back && terms.overrun) {
      return "timewarp";
    }
  }
  return "lookahead";
}

}  // namespace tactus::protocols
