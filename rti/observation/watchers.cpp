#include "rti/observation/watchers.hpp"

#include <absl/strings/escaping.h>
#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "formats/spelling.hpp"
#include "rti/federation/inputs.hpp"
#include "rti/federation/kinds.hpp"
#include "rti/observation/json.hpp"
#include "rti/output/payload_text.hpp"

namespace tactus::rti {
namespace {

constexpr std::size_t kMostBytesDue = std::size_t{8} << 20;

// What JSON has no form for is text.
Json json_of(const protocols::Payload& payload) {
  using protocols::PayloadType;
  if (payload.type == PayloadType::text) return payload.bytes;
  if (payload.type == PayloadType::bytes) return "0x" + absl::BytesToHexString(payload.bytes);
  const std::string text = text_of(payload.type == PayloadType::complex
                                       ? protocols::Payload{PayloadType::vector, payload.bytes}
                                       : payload);
  Json json = Json::parse(text, nullptr, false);
  return json.is_discarded() ? Json(text) : json;
}

void require_published(const Census& census, const std::vector<Rank>& ranks, const Source& source) {
  const Federate& federate = census.roster()[ranks.front()].federate;
  if (federate.gateway || federate.function || census.declaration(ranks.front()).bystander)
    throw Mistake(fmt::format(R"("{}" has no topics that can be watched)", federate.name));
  std::vector<std::string> known;
  for (const Rank rank : ranks) {
    if (census.declaration(rank).late_outputs) return;
    for (const protocols::Port& topic : census.declaration(rank).topics)
      known.push_back(topic.name);
  }
  if (std::ranges::count(known, source.topic) > 0) return;
  throw Mistake(fmt::format(R"(federate "{}" does not publish "{}".{}{})", federate.name,
                            source.topic, formats::did_you_mean(source.topic, known),
                            runs_a_file(federate.kind)
                                ? " Of its kind, only what the file reads is sure to be there"
                                : ""));
}

}  // namespace

std::vector<Rank> Watchers::open(wire::Peer peer, const std::string& name) {
  const auto source = parse_source(name);
  if (!source) throw Mistake(fmt::format(R"("{}" is not a topic. Write FEDERATE.TOPIC)", name));
  const std::string publisher =
      source->index ? fmt::format("{}[{}]", source->federate, *source->index) : source->federate;
  Watcher watcher{source->topic, census_.roster().find(publisher), {}};
  if (watcher.ranks.empty()) throw Mistake(census_.roster().unknown(publisher));
  require_published(census_, watcher.ranks, *source);
  for (std::uint32_t kind = 0; kind < census_.kinds().size(); ++kind) {
    if (census_.kinds()[kind].federate == source->federate) watcher.kinds[next_slot_++] = kind;
  }
  return (watchers_[peer] = std::move(watcher)).ranks;
}

std::vector<Rank> Watchers::close(wire::Peer peer) {
  auto found = watchers_.extract(peer);
  if (watchers_.empty()) undecided_ = {};
  return found ? std::move(found.mapped().ranks) : std::vector<Rank>();
}

protocols::Taps Watchers::taps_of(Rank rank) const {
  protocols::Taps taps;
  for (const auto& [peer, watcher] : watchers_) {
    if (std::ranges::count(watcher.ranks, rank) == 0) continue;
    for (const auto& [slot, kind] : watcher.kinds)
      taps.topics.push_back({kind, watcher.topic, slot, protocols::Watch::Source::topic});
  }
  return taps;
}

void Watchers::add(protocols::Committed& committed) {
  std::vector<protocols::Publication> tapped;
  for (protocols::Publication& each : committed.publications) {
    if (each.slot >= kFirstSlot) tapped.push_back(std::move(each));
  }
  std::erase_if(committed.publications, [](const auto& each) { return each.slot >= kFirstSlot; });
  undecided_.add(std::move(tapped));
}

void Watchers::release_through(protocols::Ticks time) {
  const auto hand_out = [this](protocols::Publication& publication) {
    for (auto& [peer, watcher] : watchers_) {
      if (!watcher.kinds.contains(publication.slot)) continue;
      if (watcher.bytes > kMostBytesDue) return void(++watcher.missed);
      watcher.bytes += sizeof publication + publication.value.bytes.size();
      return watcher.due.push_back(std::move(publication));
    }
  };
  while (undecided_.next() <= time && undecided_.next() != protocols::kEndOfTime)
    undecided_.take(undecided_.next(), hand_out);
}

std::string Watchers::take(wire::Peer peer) {
  Watcher& watcher = watchers_.at(peer);
  std::ranges::stable_sort(watcher.due, {}, [](const protocols::Publication& each) {
    return std::tie(each.time, each.slot, each.instance);
  });
  Json values = Json::array();
  for (const protocols::Publication& each : std::exchange(watcher.due, {})) {
    values.push_back({{"time", census_.roster().federation().resolution.seconds(each.time)},
                      {"from", name_of(census_.kinds()[watcher.kinds[each.slot]], each.instance)},
                      {"topic", watcher.topic},
                      {"value", json_of(each.value)}});
  }
  watcher.bytes = 0;
  return dump({{"values", std::move(values)}, {"missed", std::exchange(watcher.missed, 0)}});
}

}  // namespace tactus::rti
