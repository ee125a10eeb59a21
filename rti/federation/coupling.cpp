#include "rti/federation/coupling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <utility>

#include "formats/spelling.hpp"

namespace tactus::rti {
namespace {

using protocols::Resolution;
using protocols::Ticks;
using Type = Setting::Type;

bool reads_from(const Federate& reader, const std::string& sender) {
  return std::ranges::any_of(reader.processes, [&](const Process& process) {
    return std::ranges::any_of(process.inputs, [&](const Input& input) {
      // An input has no source only after a mistake, which may have been meant for this sender.
      return input.sources.empty() ||
             std::ranges::count(input.sources, sender, &Source::federate) > 0;
    });
  });
}

protocols::Channel read_channel(const Section& section,
                                const std::optional<Resolution>& resolution) {
  constexpr std::string_view kChance = "a probability from 0 to 1, such as 0.05 for 5%";
  const double loss = section.number("loss", kChance).value_or(0);
  if (loss > 1) section.want(*section.find("loss"), kChance);
  return {section.ticks("delay", resolution).value_or(Ticks{0}),
          section.ticks("jitter", resolution).value_or(Ticks{0}), loss};
}

class Coupling {
 public:
  Coupling(std::vector<Federate>& federates, bool names_complete, Mistakes& mistakes)
      : federates_(federates),
        names_complete_(names_complete),
        mistakes_(mistakes),
        earlier_(federates.size()),
        visits_(federates.size()) {
    for (const Federate& federate : federates) names_.push_back(federate.name);
  }

  void read_after(std::size_t later, const Section& section) {
    const Setting* after = section.find("after");
    if (after == nullptr) return;
    for (const Setting& item :
         after->type == Type::array ? std::span(after->items) : std::span(after, 1)) {
      const auto name = item.as_text();
      if (!name) {
        mistakes_.add(
            item.place,
            fmt::format(R"("after" in {} must be a federate's name or a list of those, )"
                        "but {} {}.",
                        section.label(), &item == after ? "is" : "holds", item.description()));
      } else if (const auto first = find(*name, item.place, section.label() + " comes after")) {
        earlier_[later].push_back({*first, item.place});
        imply(*first, later, item.place.origin,
              fmt::format(R"("{}" comes after "{}")", names_[later], *name));
      }
    }
  }

  void set_phase(std::size_t index) {
    if (visits_[index] != Visit::none) return;
    visits_[index] = Visit::open;
    path_.push_back(index);
    for (const auto& [first, place] : earlier_[index]) {
      if (visits_[first] == Visit::open) {
        report_cycle(first, place);
        continue;
      }
      set_phase(first);
      federates_[index].phase = std::max(federates_[index].phase, federates_[first].phase + 1);
    }
    path_.pop_back();
    visits_[index] = Visit::done;
  }

  void imply_iteration() {
    for (std::size_t from = 0; from < federates_.size(); ++from) {
      if (federates_[from].iteration_limit == 0) continue;
      for (std::size_t to = 0; to < federates_.size(); ++to) {
        const Federate& receiver = federates_[to];
        if (receiver.iteration_limit == 0 || (from == to && receiver.processes.size() == 1))
          continue;
        imply(from, to, receiver.origin_of("iterate"), "both iterate");
      }
    }
  }

  void read_link(const Setting& table, const std::optional<Resolution>& resolution) {
    Section section(&table, "[[link]]", mistakes_);
    section.check_keys(Table::link);
    for (const char* key : {"from", "to"}) {
      if (section.attempted(key)) continue;
      mistakes_.add(table.place,
                    fmt::format(R"(this link has no "{}". It needs from and to.)", key));
    }
    if (std::ranges::none_of(std::array{"lookahead", "delay", "jitter", "loss"},
                             [&](const char* key) { return section.attempted(key); })) {
      mistakes_.add(table.place,
                    "this link sets nothing. Give it a lookahead, delay, jitter or loss.");
    }
    const auto end = [&](const std::string& key) {
      const auto name = section.text(key);
      return name ? find(*name, section.find(key)->place, "a link goes " + key) : std::nullopt;
    };
    const auto from = end("from");
    const auto to = end("to");
    const auto lookahead = section.ticks("lookahead", resolution);
    const protocols::Channel channel = read_channel(section, resolution);
    if (!from || !to) return;
    const std::string label =
        fmt::format(R"(the link from "{}" to "{}")", names_[*from], names_[*to]);
    const Pair pair(*from, *to);
    const auto implied = reasons_.find(pair);
    if (*from == *to) {
      mistakes_.add(table.place, label + " must join two different federates.");
    } else if (const auto [first, fresh] = written_.emplace(pair, table.place.origin); !fresh) {
      mistakes_.add(table.place,
                    fmt::format("{} is already set at {}. Remove one.", label, first->second));
    } else if (!reads_from(federates_[*to], names_[*from])) {
      if (mistakes_.attempted("inputs")) return;
      mistakes_.add(table.place,
                    fmt::format(R"({} carries nothing: no input of "{}" reads from "{}".{})", label,
                                names_[*to], names_[*from],
                                reads_from(federates_[*from], names_[*to])
                                    ? R"( Are "from" and "to" swapped?)"
                                    : ""));
    } else if (implied == reasons_.end()) {
      links_[pair] = {names_[*from], names_[*to], lookahead.value_or(federates_[*from].lookahead),
                      table.place.origin, channel};
    } else {
      for (const auto& [key, time] :
           {std::pair("lookahead", lookahead.value_or(Ticks{0})), std::pair("delay", channel.delay),
            std::pair("jitter", channel.jitter)}) {
        if (time == Ticks{0}) continue;
        mistakes_.add(section.find(key)->place,
                      fmt::format("{} must have a {} of 0, because {} ({}).", label, key,
                                  implied->second, links_[pair].origin));
      }
      links_[pair].channel = channel;
    }
  }

  // A phase orders only wake-ups, so `after` cannot wait for calls that events bring about.
  void check_after(std::size_t later) {
    for (const auto& [first, place] : earlier_[later]) {
      const Federate& earlier = federates_[first];
      const auto refuse = [&, &place = place](const std::string& cause) {
        mistakes_.add(place, fmt::format(R"("{}" cannot come after "{}", which {})", names_[later],
                                         earlier.name, cause));
      };
      if (earlier.iteration_limit > 0 && federates_[later].iteration_limit == 0) {
        refuse("iterates: it would see only the first round. Give it iterate = true too.");
      }
      if (earlier.kind != FederateKind::stdio || earlier.step != Ticks{0}) continue;
      for (std::size_t from = 0; from < federates_.size(); ++from) {
        const Federate& sender = federates_[from];
        const auto link = links_.find({from, first});
        const Ticks lookahead = link == links_.end()
                                    ? sender.lookahead
                                    : add(link->second.lookahead, link->second.channel.delay);
        if (from == first || sender.phase + 1 != federates_[later].phase || lookahead != Ticks{0} ||
            !reads_from(earlier, sender.name))
          continue;
        refuse(fmt::format(R"(is woken too late by "{0}". Give "{1}" after = ["{0}"].)",
                           sender.name, earlier.name));
      }
    }
  }

  std::vector<LinkSetting> links() && {
    std::vector<LinkSetting> all;
    all.reserve(links_.size());
    for (auto& [pair, link] : links_) all.push_back(std::move(link));
    return all;
  }

 private:
  using Pair = std::pair<std::size_t, std::size_t>;
  enum class Visit : std::uint8_t { none, open, done };
  struct Earlier {
    std::size_t federate;
    Place place;
  };

  std::optional<std::size_t> find(const std::string& name, const Place& place,
                                  const std::string& use) {
    const auto found = std::ranges::find(names_, name);
    if (found != names_.end()) return found - names_.begin();
    if (names_complete_) {
      mistakes_.add(place, fmt::format(R"({} "{}", but there is no such federate.{})", use, name,
                                       formats::did_you_mean(name, names_)));
    }
    return std::nullopt;
  }

  void imply(std::size_t from, std::size_t to, const Origin& origin, std::string reason) {
    if (!reasons_.emplace(Pair(from, to), std::move(reason)).second) return;
    links_[{from, to}] = {names_[from], names_[to], Ticks{0}, origin};
  }

  void report_cycle(std::size_t first, const Place& place) {
    std::string cycle = fmt::format(R"("{}")", names_[path_.back()]);
    for (auto each = std::ranges::find(path_, first); each != path_.end(); ++each) {
      cycle += fmt::format(R"( after "{}")", names_[*each]);
    }
    mistakes_.add(place, fmt::format(R"("after" makes a cycle: {}. Remove one, or let them )"
                                     "settle with iterate = true.",
                                     cycle));
  }

  std::vector<Federate>& federates_;
  bool names_complete_;
  Mistakes& mistakes_;
  std::vector<std::string> names_;
  std::vector<std::vector<Earlier>> earlier_;
  std::vector<Visit> visits_;
  std::vector<std::size_t> path_;
  std::map<Pair, LinkSetting> links_;
  std::map<Pair, std::string> reasons_;  // Why a link is implied.
  std::map<Pair, Origin> written_;
};

std::span<const Setting> link_tables(const Setting& document, Mistakes& mistakes) {
  const Setting* list = document.find("link");
  if (list == nullptr) return {};
  if (list->type == Type::array &&
      std::ranges::all_of(list->items, [](const auto& item) { return item.type == Type::table; })) {
    return list->items;
  }
  mistakes.add(list->place,
               "start each link with [[link]], in double brackets, and give its from, to and "
               "lookahead on the lines below.");
  return {};
}

}  // namespace

std::vector<LinkSetting> read_coupling(const Setting& document,
                                       const std::vector<const Section*>& sections,
                                       std::vector<Federate>& federates, bool names_complete,
                                       const std::optional<Resolution>& resolution,
                                       Mistakes& mistakes) {
  Coupling coupling(federates, names_complete && !federates.empty(), mistakes);
  for (std::size_t index = 0; index < sections.size(); ++index) {
    coupling.read_after(index, *sections[index]);
  }
  for (std::size_t index = 0; index < sections.size(); ++index) coupling.set_phase(index);
  coupling.imply_iteration();
  for (const Setting& table : link_tables(document, mistakes)) {
    coupling.read_link(table, resolution);
  }
  for (std::size_t index = 0; index < sections.size(); ++index) coupling.check_after(index);
  return std::move(coupling).links();
}

}  // namespace tactus::rti
