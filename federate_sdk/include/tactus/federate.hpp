// A program that owns its loop, and asks the federation when it may go on.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tactus/id.hpp"
#include "tactus/member.hpp"
#include "tactus/random.hpp"

namespace tactus {

// One delivery. Its views last until the next advance.
struct Event {
  std::string_view input;
  Id sender;
  double time = 0;  // In seconds: when it was due, which may be before now.
  Tag tag;
  std::int32_t priority = 0;
  ValueView value;
};

namespace detail {

class Program;

// The parts of the typed handles below that need no type.
struct Port {
  Program* program = nullptr;
  std::uint32_t number = 0;

  const Value* latest() const;
  bool updated() const;
  [[noreturn]] void unreadable(const Error& error) const;
  void publish(std::optional<std::string_view> receiver, ValueView value,
               const std::optional<Time>& delay, std::int32_t priority) const;
  void set(ValueView value) const;
};

}  // namespace detail

// The last value that has arrived at an input, in its unit. Federate::events() has every one. With
// `reduce` in the file, both show only the reduction of each sender's last value.
template <class T>
class Input {
 public:
  // Until the first event, the file's `initial` value, or else T{}.
  T value() const {
    const Value* latest = port_.latest();
    try {
      return latest == nullptr ? T{} : latest->as<T>();
    } catch (const Error& error) {
      port_.unreadable(error);
    }
  }
  bool has_value() const { return port_.latest() != nullptr; }
  // Whether the last advance brought an event for this input.
  bool updated() const { return port_.updated(); }

 private:
  friend class Federate;
  explicit Input(detail::Port port) : port_(port) {}
  detail::Port port_;
};

// A topic. Publishing a number, a truth value or a vector also sets the attribute of that name at
// once. The delay is by default the lookahead; among events of one tag, a lower priority is first.
template <class T>
class Output {
 public:
  void publish(const T& value, std::optional<Time> delay = {}, std::int32_t priority = 0) const {
    port_.publish({}, Codec<T>::encode(value), delay, priority);
  }
  // To one subscriber: "pump", "house[7]" or "torus.server[3]".
  void publish_to(std::string_view receiver, const T& value, std::optional<Time> delay = {},
                  std::int32_t priority = 0) const {
    port_.publish(receiver, Codec<T>::encode(value), delay, priority);
  }

 private:
  friend class Federate;
  explicit Output(detail::Port port) : port_(port) {}
  detail::Port port_;
};

// Something that only the stop condition and the measures read: a number, a truth value or a
// vector. A null Value makes it unknown again.
template <class T>
class Attribute {
 public:
  void set(const T& value) const { port_.set(Codec<T>::encode(value)); }

 private:
  friend class Federate;
  explicit Attribute(detail::Port port) : port_(port) {}
  detail::Port port_;
};

// The time from `join` to the first advance is start-up: declare names, read parameters and
// publish first values then.
//
// A breach of the rules of time, such as a delay below the lookahead, is treated like `fail`.
class Federate : public Member {
 public:
  // Returns once the RTI has accepted this process.
  static Federate join(const JoinOptions& options = {});

  Federate(Federate&&) noexcept;
  // Resigns if the run is still going on; a launched process that then exits with a status other
  // than 0 fails the run. If an exception is on its way, fails instead.
  ~Federate();

  // Asking for a name twice gives the same thing.
  template <class T>
  Input<T> input(std::string_view name, std::string_view unit = {}) {
    return Input<T>(declare_input(name, unit));
  }
  template <class T>
  Output<T> output(std::string_view name, std::string_view unit = {}) {
    return Output<T>(declare_output(name, unit, true));
  }
  template <class T>
  Attribute<T> attribute(std::string_view name, std::string_view unit = {}) {
    return Attribute<T>(declare_output(name, unit, false));
  }

  // For adapters, which cannot know their program's names. The first accepts all the inputs of
  // the file and returns their names. The second lets outputs and attributes be declared at any
  // time: one that is wanted and never appears is then a warning at the end.
  std::vector<std::string> accept_all_inputs();
  void allow_late_outputs();
  // Also for adapters: whether the file has `optional` and `iterate`, and the microstep of this
  // federate's wake-ups, which `after` raises above 0.
  bool is_optional() const;
  bool iterates() const;
  std::int32_t phase() const;

  // Lets the program run optimistically. `save` returns all the state that the loop depends on,
  // and `restore` puts it back; both are called inside an advance, which may then return at an
  // earlier time than it was asked for. Such a program must loop until an advance returns false.
  // The state is not saved before every call, so after a restore some calls may come again.
  //
  // A run with a journal also stores these states as checkpoints. A new process gets one in its
  // first advance, so a state must hold no pointer or handle.
  void enable_rollback(std::function<std::string()> save,
                       std::function<void(const std::string&)> restore);
  // Gives checkpoints functions of their own: for a program that does not roll back, or one whose
  // states for rollback are handles. `save` may decline by returning nothing. With two empty
  // functions there are no checkpoints, and the program recovers by replay.
  void enable_checkpoints(std::function<std::optional<std::string>()> save,
                          std::function<void(const std::string&)> restore);
  // For logs, files and whatever else cannot be undone. `action` is called, inside a later advance
  // or `resign`, once it is certain that this call stands and that the run does not stop before it;
  // else never. Actions keep their order, and must not use the federate. A program that has used
  // this must loop until an advance returns false, or else call `resign`. `bytes` is what the
  // action holds on the heap, so that `memory_limit` can count it. A process that has used this
  // saves no more checkpoints, so one that takes its place performs all the actions again.
  void on_commit(std::function<void()> action, std::size_t bytes = 0);

  // Each advance returns true at the next call, with the events due by then, or false once the
  // run is over for this federate. If the run has failed, it throws Error.
  //
  // With `iterate` in the file, any advance returns again at the same time if new values come in
  // that instant. The time that it was to reach stays pending: no later advance passes over it.
  //
  // These two return at microstep 0 of the time, or later in it with `after` in the file, or at
  // the next microstep if the time is now.
  bool advance_to(Time time);
  bool advance_by(Time delay);
  // Returns at the tag of the next event, or at `limit` if that comes first. With `step` in the
  // file, it returns at the next step instead; the first is `offset` after the run's start.
  bool advance_to_next_event(std::optional<Time> limit = {});

  // In seconds. Once the run is over, `now` and `tag` give the time at which it stopped. A
  // federate that joins late learns its own time only in its first advance.
  double now() const;
  Tag tag() const;
  // With `iterate` in the file, how many calls of this instant came before this one; else 0.
  std::uint32_t iteration() const;
  // The events of this call, in the order of tag, priority, sender, sequence number and input.
  const std::vector<Event>& events() const;
  Random& random();

  // Promises about sends to others, which let them run further ahead. To break one is like `fail`.
  //
  // Sets the least and default delay, which must not be below the file's. After a cut, nothing may
  // be sent for a time before that of the cut plus the old lookahead.
  void set_lookahead(Time lookahead);
  // Nothing is sent for a time before `time`.
  void promise(Time time, Promise kind = Promise::unconditional);
  // The next sends to `receiver`, which subscribes to one of this federate's topics, are for
  // exactly `time`. Name all receivers in the call of the first appointment: from then on, every
  // send needs one.
  void appoint(std::string_view receiver, Time time);

  // Makes this call the federate's last. What it has sent still arrives, and its attributes keep
  // their values. The next advance returns false, unless it rolls the call back.
  void resign();
  // Reports an error at the current tag. It fails the run unless an earlier instant stops it: the
  // next advance throws, returns false, or rolls the call back.
  void fail(const std::string& message);

 private:
  explicit Federate(const JoinOptions& options);
  detail::Port declare_input(std::string_view name, std::string_view unit);
  detail::Port declare_output(std::string_view name, std::string_view unit, bool topic);

  std::unique_ptr<detail::Program> program_;
};

}  // namespace tactus
