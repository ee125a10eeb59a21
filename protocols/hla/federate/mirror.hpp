// A federate's half of the HLA services: what it needs of the RTI's state to refuse a wrong call
// with no round trip, and the callbacks that wait for it. What a callback tells takes effect when
// the federate is given it, and not when it arrives.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "protocols/hla/clock.hpp"
#include "protocols/hla/lookup.hpp"

namespace tactus::protocols::hla {

// What is to become of a call.
enum class Dispatch : std::uint8_t {
  ask,   // Its caller must wait for the answer.
  tell,  // It needs no answer.
  keep,  // Nor does anybody need it before the federate's next advance.
};

class Mirror {
 public:
  struct Object {
    std::string name;
    Handle type = 0;  // The class that it is known as.
    Handles owned;
    std::map<Handle, Order> orders;  // Of the attributes whose order has been changed.

    auto fields() { return std::tie(name, type, owned, orders); }
  };

  // Checks a call and completes it; one that needs no answer counts as done. Only a federate in a
  // hurry advances under a lease. Throws Violation, and then has changed nothing.
  Dispatch prepare(Act& call, bool hurried);

  // For all that the RTI sends. True if the RTI must be told `surrender`.
  bool receive(Act act);

  bool has_callbacks() const { return !callbacks_.empty(); }
  // None if those that were left have lost their meaning.
  std::optional<Act> next_callback();
  // Once the federate has returned from it.
  void after(const Act& callback);

  // What tells the RTI how far the callbacks have been taken, if it is time to. Ask after each, and
  // also every so often on the wall clock, as `periodic`.
  std::optional<Act> receipt(bool periodic);

  bool joined() const { return state_.federate != 0; }
  // The rest throw Violation if it has not joined, or knows no such object.
  Handle federate() const { return member().federate; }
  const std::string& name() const { return member().name; }
  const std::shared_ptr<const Fom>& fom() const;
  const Clock& clock() const { return member().clock; }
  const Object& object(Handle object) const;
  Handle find_object(const std::string& name) const;
  // Also throws during a save or a restore.
  void require_running() const;

 private:
  // All that a save holds.
  struct State {
    Handle federate = 0;
    std::string name;
    Clock clock;
    std::uint64_t registered = 0;
    std::uint64_t serial = 0;
    std::map<std::uint64_t, Ticks> retracted;  // By serial, until they could not be anyway.
    std::map<Handle, Handles> published;       // By class, as is the next.
    std::map<Handle, Handles> subscribed;
    std::map<Handle, Order> interaction_orders;
    Handles published_interactions;
    Handles subscribed_interactions;
    std::set<std::string> reserved;
    std::unordered_map<Handle, Object> objects;
    std::unordered_map<std::string, Handle> names;

    auto fields() {
      return std::tie(federate, name, clock, registered, serial, retracted, published, subscribed,
                      interaction_orders, published_interactions, subscribed_interactions, reserved,
                      objects, names);
    }
  };

  // Every message up to a time, so that advances that far need no grant from the RTI.
  struct Lease {
    Ticks through{};
    std::deque<Act> previews;
    std::uint32_t uses = 0;
  };

  enum class Pause : std::uint8_t { none, saving, restoring };

  const State& member() const;

  // calls.cpp
  Dispatch check_and_complete(Act& call, bool hurried);
  Dispatch prepare_registration(Act& call);
  Dispatch prepare_update(Act& call);
  Dispatch prepare_interaction(Act& call);
  Dispatch prepare_deletion(Act& call);
  Dispatch stamp(Act& call, bool ordered);
  Dispatch prepare_advance(Act& call, bool hurried);
  void check_retraction(const Act& call) const;

  // mirror.cpp
  void enqueue(Act&& callback);
  void note(const Act& notice);
  void lose(const Act& notice);
  bool take_effect(Act& callback);
  Object& add_object(Handle handle, const std::string& name, Handle type);
  void forget(Handle object);

  State state_;
  std::shared_ptr<const Fom> fom_;
  Pause pause_ = Pause::none;
  std::deque<Act> callbacks_;
  // By weight: all callbacks that have come, those that wait, and the difference as last told.
  std::uint64_t arrived_ = 0;
  std::uint64_t unread_ = 0;
  std::uint64_t receipted_ = 0;
  std::uint64_t unconfirmed_ = 0;  // The weight of the calls since the last that asked.
  std::optional<Lease> lease_;
  std::uint64_t previews_to_come_ = 0;
};

}  // namespace tactus::protocols::hla
