// Lazy cancellation: the sends of undone calls, which stand for as long as running those calls
// again may yet repeat them.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <functional>
#include <queue>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/engine/event.hpp"
#include "protocols/engine/mail.hpp"

namespace tactus::protocols {

// A suspect's call is never below the process's next tag, so the RTI's bounds cover its
// anti-message as they cover any other send.
class Suspects {
 public:
  // A journal knows a send by its call, so with one, only the same call can repeat it.
  Suspects(Mail& mail, bool journal) : mail_(mail), journal_(journal) {}

  bool empty() const { return by_actor_.empty(); }

  // The latest of an actor's sends comes first.
  void add(ActorIndex actor, Tag call, Rank rank, const Item& item, std::string_view payload);

  // Whether a new send repeats a suspect, which then stands. If not, any that bears its name is
  // retracted.
  bool vindicate(ActorIndex actor, Tag call, Rank rank, const Item& item, std::string_view payload);

  // These retract what can no longer be repeated.
  void condemn_before(ActorIndex actor, Sequence next);
  void condemn_before(Tag next_call);

 private:
  struct Suspect {
    Tag call;
    Rank rank;
    Item item;
    std::string payload;
  };
  using Due = std::pair<Tag, ActorIndex>;

  template <class Guilty>
  void condemn(ActorIndex actor, Guilty guilty);

  Mail& mail_;
  bool journal_;
  absl::flat_hash_map<ActorIndex, std::vector<Suspect>> by_actor_;  // The earliest is last.
  std::priority_queue<Due, std::vector<Due>, std::greater<>> due_;
};

}  // namespace tactus::protocols
