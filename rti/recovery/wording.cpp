#include "rti/recovery/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rti/output/payload_text.hpp"

namespace tactus::rti {
namespace {

using protocols::Change;
using protocols::Difference;
using protocols::Letter;

struct Teller {
  const Roster& roster;
  const protocols::Start& start;

  std::string name(protocols::Id id) const {
    if (id.kind >= start.kinds.size()) return "nobody";
    const protocols::Kind& kind = start.kinds[id.kind];
    return id.number == protocols::kEveryInstance
               ? "every " + kind.federate + "." + kind.entity_type
               : name_of(kind, id.number);
  }

  std::string time(protocols::Ticks ticks) const {
    return roster.federation().resolution.text(ticks);
  }

  std::string topic(const protocols::Item& item) const {
    const auto carries = [&](const protocols::Route& route) {
      return std::ranges::any_of(route.targets, [&](const protocols::Target& target) {
        return target.receiver.kind == item.receiver.kind && target.input == item.input;
      });
    };
    if (std::ranges::count_if(start.routes, carries) != 1) return "";
    return fmt::format(R"( on "{}")", std::ranges::find_if(start.routes, carries)->topic);
  }

  std::string deed(const Letter& letter) const {
    constexpr std::size_t kShown = 64;
    const protocols::Item& item = letter.item;
    return fmt::format("{} sent {}{}{} to {} for {}", name(item.sender),
                       text_of({item.type, letter.payload.substr(0, kShown)}),
                       letter.payload.size() > kShown ? "..." : "", topic(item),
                       name(item.receiver), time(item.tag.time));
  }

  std::string deed(const Change& change) const {
    const auto watch = std::ranges::find(start.watches, change.slot, &protocols::Watch::slot);
    if (watch == start.watches.end()) return "it set an attribute that nothing reads";
    std::string value = "unknown";
    if (const auto* number = std::get_if<double>(&change.value)) value = fmt::format("{}", *number);
    if (const auto* vector = std::get_if<std::vector<double>>(&change.value)) {
      value = fmt::format("[{}]", fmt::join(*vector, ", "));
    }
    return fmt::format(R"({} set "{}" to {} at {})", name({watch->kind, change.instance}),
                       watch->attribute, value, time(change.time));
  }

  template <class T>
  std::string operator()(const Difference::Pair<T>& pair) const {
    if (!pair.before)
      return fmt::format("now {}, which the journal does not have", deed(*pair.now));
    return fmt::format("in the journal {}, and now {}", deed(*pair.before),
                       pair.now ? deed(*pair.now) : "it did not");
  }
  std::string operator()(const protocols::Fault& fault) const {
    return fmt::format("now {} failed with: {}", name(fault.who), fault.message);
  }
  std::string operator()(Difference::Declaration) const {
    return "it declares other names, units or abilities than in the journal";
  }
  std::string operator()(Difference::Resignation resignation) const {
    return resignation.before ? "in the journal it resigned, and now it did not"
                              : "now it resigned, which the journal does not have";
  }
};

}  // namespace

std::string explain(const Difference& difference, const Roster& roster,
                    const protocols::Start& start) {
  const Teller teller{roster, start};
  std::string when = "at " + teller.time(difference.call.time);
  if (is_start_up(difference.call)) when += ", during start-up";
  return fmt::format(
      "{} answers differently on replay. The first difference is {}: {}. Its calls must depend "
      "only on "
      "its inputs, parameters and seed, and a saved state must hold all that they depend on",
      roster.list({difference.rank}), when, std::visit(teller, difference.subject));
}

}  // namespace tactus::rti
