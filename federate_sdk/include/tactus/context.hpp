// What an entity can see and do while it answers an event.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "tactus/id.hpp"
#include "tactus/random.hpp"
#include "tactus/time.hpp"
#include "tactus/value.hpp"

namespace tactus {

namespace detail {

class Host;
struct Untyped;

// Tells C++ types apart within one program.
using TypeKey = const void*;
template <class T>
TypeKey type_key() {
  static char key = 0;
  return &key;
}

template <class T>
struct Exactly {
  using type = T;
};

}  // namespace detail

// A self-send that can be cancelled. Keep it in the entity; do not send it.
class Timer {
 private:
  friend class Context;
  friend struct detail::Untyped;
  // Checkpoints hold these bytes.
  void* event_ = nullptr;
  std::uint64_t sequence_ = 0;
};

// A topic of the federate, on which any of its entities can publish.
template <class T>
class Topic {
 private:
  friend class Context;
  friend class Model;
  friend struct detail::Untyped;
  explicit Topic(std::uint32_t number) : number_(number) {}
  std::uint32_t number_;
};

// A delay is by default the lookahead. Among events of one tag, a lower priority is first. A send
// that breaks a rule, like an exception that leaves the handler, is an error at the current tag.
class Context {
 public:
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  // In seconds.
  double now() const;
  Tag tag() const;
  // A time or a delay as a count of the federation's resolution, for sums that must be exact.
  std::int64_t to_ticks(const Time& time) const;
  // This entity's number.
  std::uint64_t number() const { return number_; }
  // Who sent the event; in `start`, the entity itself.
  Id sender() const;
  Random& random() { return *random_; }

  // To the entity `number` of the C++ type Receiver, in whichever process it is.
  template <class Receiver, class Event>
  void send(std::uint64_t number, const Event& event, const std::optional<Time>& delay = {},
            std::int32_t priority = 0) {
    send(detail::type_key<Receiver>(), number, detail::type_key<Event>(),
         Codec<Event>::encode(event), delay, priority);
  }

  // Sends to a new entity of a creatable type, and returns its number, to which anyone may then
  // send. The number follows from this entity's id and its count of sends.
  template <class Receiver, class Event>
  std::uint64_t create(const Event& event, const std::optional<Time>& delay = {},
                       std::int32_t priority = 0) {
    const std::uint64_t number = number_for_child();
    send<Receiver>(number, event, delay, priority);
    return number;
  }

  // To this entity, with any delay.
  template <class Event>
  Timer schedule(const Event& event, const Time& delay, std::int32_t priority = 0) {
    return schedule(detail::type_key<Event>(), Codec<Event>::encode(event), delay, priority);
  }
  // False if the event has been delivered or cancelled, or the timer is not this entity's.
  bool cancel(const Timer& timer);

  // Publishing a number, a truth value or a vector also sets this entity's attribute of that name.
  template <class T>
  void publish(Topic<T> topic, const typename detail::Exactly<T>::type& value,
               const std::optional<Time>& delay = {}, std::int32_t priority = 0) {
    publish(topic.number_, {}, Codec<T>::encode(value), delay, priority);
  }
  // To one subscriber: "pump", "house[7]" or "torus.server[3]".
  template <class T>
  void publish_to(Topic<T> topic, std::string_view receiver,
                  const typename detail::Exactly<T>::type& value,
                  const std::optional<Time>& delay = {}, std::int32_t priority = 0) {
    publish(topic.number_, receiver, Codec<T>::encode(value), delay, priority);
  }

  // For logs, files and whatever else cannot be undone. `action` is called once it is certain that
  // this call stands and that the run does not stop before it; else never. A process's actions are
  // called in the order of their tags and entities, the same in every run. Capture by value: the
  // entity has moved on by then, and the context cannot be used. `bytes` is what the action holds
  // on the heap, so that `memory_limit` can count it.
  void on_commit(std::function<void()> action, std::size_t bytes = 0);

  // Promises about this entity's sends to all but itself and its group. They let others run further
  // ahead, and a send that breaks one is an error.

  // The least delay from now on, which may not be below the file's. After a cut, nothing may be
  // sent for a time before that of the cut plus the old lookahead.
  void set_lookahead(const Time& lookahead);
  // Nothing will be sent for a time before `time`.
  void promise(const Time& time, Promise kind = Promise::unconditional);
  // Whatever it sends to that entity, until its next appointment there, is for exactly `time`. An
  // entity names all its receivers in the call of its first appointment, and has no others.
  template <class Receiver>
  void appoint(std::uint64_t number, const Time& time) {
    appoint(detail::type_key<Receiver>(), number, time);
  }

 private:
  friend class detail::Host;
  friend struct detail::Untyped;
  explicit Context(detail::Host& host) : host_(host) {}

  void send(detail::TypeKey receiver, std::uint64_t number, detail::TypeKey event, ValueView value,
            const std::optional<Time>& delay, std::int32_t priority);
  std::uint64_t number_for_child();
  void appoint(detail::TypeKey receiver, std::uint64_t number, const Time& time);
  Timer schedule(detail::TypeKey event, ValueView value, const Time& delay, std::int32_t priority);
  void publish(std::uint32_t topic, std::optional<std::string_view> receiver, ValueView value,
               const std::optional<Time>& delay, std::int32_t priority);

  detail::Host& host_;
  Random* random_ = nullptr;
  std::uint64_t number_ = 0;
};

}  // namespace tactus
