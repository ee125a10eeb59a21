// Who is where: the actors of this process, the rest of its federate, and its subscribers.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/engine/event.hpp"
#include "protocols/messages/joining.hpp"

namespace tactus::protocols {

// Where a model has put its entities of one type.
struct Placement {
  std::string entity_type;
  std::vector<std::uint32_t> processes;  // By entity number: an index within the federate.
  std::vector<std::uint64_t> groups;     // By entity number, or empty.
};

class Directory {
 public:
  struct Place {
    Rank rank;
    ActorIndex actor;  // Meaningful only in this process.
  };

  // With no placements, the process hosts one program. Otherwise its actors are its entities, in
  // the order of the placements and then of their numbers.
  Directory(const Welcome& welcome, Start start, const std::vector<Placement>& placements);

  const Start& start() const { return start_; }
  const std::vector<Id>& actors() const { return actors_; }
  std::string name_of(Id id) const { return protocols::name_of(start_.kinds[id.kind], id.number); }

  // The kind of this federate's entities of one type, or of its programs for "".
  std::uint32_t own_kind(std::string_view entity_type) const;
  // For an id of this federate. The number of a created entity says where it is.
  Place place_of(Id id) const {
    if (is_created(id.number)) return {static_cast<Rank>(first_rank_ + id.number % processes_), 0};
    return places_[id.kind][id.number];
  }
  // The actors of this process that `receiver` stands for, as a half-open range. A created entity
  // becomes the next actor when it is first named, and is not among "every instance".
  std::pair<ActorIndex, ActorIndex> actors_for(Id receiver);
  bool can_create() const { return can_create_; }
  bool has_groups() const { return has_groups_; }
  // Of the federate and all its links.
  Ticks least_lookahead() const { return least_lookahead_; }
  bool in_one_group(Id sender, Id receiver) const;

  // Empty if nobody subscribes.
  const std::vector<Target>& subscribers(std::string_view topic) const;
  // Those of `subscribers` that `receiver` names: "pump", "house[7]", "server[3]" or
  // "torus.server[3]". Empty if it names none, or entities of more than one federate.
  std::vector<Target> narrow(const std::vector<Target>& subscribers,
                             std::string_view receiver) const;
  // For messages: "pump", "house[0] to house[9]".
  std::string describe(const std::vector<Target>& subscribers) const;

  // Where changes of an attribute are to be reported, if an expression reads it.
  std::optional<std::uint32_t> slot_of(std::uint32_t kind, std::string_view attribute,
                                       Watch::Source source = Watch::Source::attribute) const;
  // The number of one of this federate's inputs.
  std::uint32_t input_number(std::string_view name) const;

 private:
  void place(std::uint32_t kind, const std::vector<std::uint32_t>& processes);

  std::string federate_;
  Start start_;
  Rank first_rank_;
  std::uint32_t processes_;
  Ticks least_lookahead_;
  bool can_create_ = false;
  bool has_groups_ = false;
  std::vector<Id> actors_;
  absl::flat_hash_map<std::pair<std::uint32_t, std::uint64_t>, ActorIndex> created_;
  // By kind; empty for those of other federates.
  std::vector<std::vector<Place>> places_;
  std::vector<std::vector<std::uint64_t>> groups_;
  std::vector<std::pair<ActorIndex, ActorIndex>> ranges_;
  std::vector<Target> nobody_;
};

}  // namespace tactus::protocols
