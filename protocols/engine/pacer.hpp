// Says what a process does between two calls: go on, talk to the RTI, or pause.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "protocols/engine/engine.hpp"

namespace tactus::protocols {

// Reports let receivers start on what was sent, and let the RTI find a stop. Each costs as much as
// hundreds of small events, so they go by the wall clock. No result depends on when they go.
//
// A `clock` is a function that gives the time. Reading it costs too much to do for every small
// event, so the pacer counts calls between two looks at it.
class Pacer {
 public:
  enum class Step : std::uint8_t {
    call,
    listen,  // Take in what has come.
    tell,    // Send the parcels.
    report,  // Send a request, and take in what has come.
    pause,   // Send one if the engine has news, and wait for a message for at most `rest`.
    wait,    // Send one, and wait for a message.
  };

  // What the machine makes worth while.
  struct Periods {
    Seconds report = 20e-3;
    // Others are running on without this process's events, and each late one may undo their work.
    Seconds optimistic_report = 500e-6;
    Seconds listen = 100e-6;
    // Without speculation, only for the end of the run and for a fetch that may lead to it.
    Seconds conservative_listen = 1e-3;
    // After a call of this length, what it has sent is worth a report of its own.
    Seconds long_call = 50e-6;
    // Shorter delays add up until they are worth a sleep.
    Seconds shortest_pause = 100e-6;
  };

  // A report then costs a few microseconds, and a pause needs no sleep.
  static const Periods kThroughSharedMemory;

  Pacer() = default;
  explicit Pacer(Periods periods) : periods_(periods) {}

  // Follow Step::call with `begin`, and every other step with `resume`.
  template <class Clock>
  Step next(Engine& engine, Clock clock) {
    if (!engine.ready()) return stop(Step::wait, clock());
    if (engine.coasts() || engine.within_tag()) return Step::call;
    if (engine.permit().restraint != Restraint::none && owes_pause(engine, clock)) {
      return Step::pause;
    }
    if (engine.unsent_bytes() > kMostUnsent) return stop(Step::report, clock());
    if (engine.owes_promise()) return stop(Step::tell, clock());
    return calls_ < stride_ ? Step::call : look(engine, clock());
  }

  template <class Clock>
  void begin(Engine& engine, Clock clock) {
    resting_since_.reset();
    owed_ = std::exchange(put_off_, 0);
    // Only the first call after a look is timed, to spare the clock.
    const bool timed = calls_++ == 0 && engine.speculating();
    const Seconds began = timed ? clock() : 0;
    const std::uint64_t saved = engine.toll().saved_states;
    engine.begin();
    if (timed && engine.toll().saved_states != saved) note_save(engine, clock() - began);
  }

  void resume(Step step, Seconds now);

  Seconds rest() const { return rest_; }
  // For a process that waits for its peers.
  bool overdue(Seconds now) const { return now - reported_at_ >= periods_.report; }
  // Use it in place of the engine's own.
  Request request(Engine& engine, Stance stance);

 private:
  static constexpr std::size_t kMostUnsent = std::size_t{256} << 10;

  // The mapping M2 of Srinivasan and Reynolds, "Elastic Time". The timer runs from the end of the
  // last call, and is held against a delay that follows what the process learns meanwhile.
  template <class Clock>
  bool owes_pause(Engine& engine, Clock clock) {
    const Seconds each = delay(engine);
    const Seconds all = each > 0 ? owed_ + each : 0;
    put_off_ = all < periods_.shortest_pause ? all : 0;
    if (all == put_off_) return false;
    const Seconds now = clock();
    stop(Step::pause, now);
    rest_ = resting_since_.value_or(now) + all - now;
    return rest_ > periods_.shortest_pause / 4;
  }

  Seconds delay(const Engine& engine);
  Step look(const Engine& engine, Seconds now);
  Step stop(Step step, Seconds now);
  void count_work(Seconds now);
  void note_save(Engine& engine, Seconds length);

  Periods periods_;
  int stride_ = 1;
  int calls_ = 0;  // Since the last look.
  Seconds looked_at_ = 0;
  Seconds listened_at_ = 0;
  Seconds reported_at_ = 0;  // Or rather, when that exchange was over.
  bool reporting_ = false;

  Seconds busy_ = 0;
  Seconds paused_ = 0;
  Seconds last_call_ = 0;
  Seconds usual_call_ = 0;
  Seconds usual_save_ = 0;

  Seconds owed_ = 0;     // The delays of the calls since the last pause.
  Seconds put_off_ = 0;  // The same with that of the next call.
  std::optional<Seconds> resting_since_;
  Seconds rest_ = 0;
  std::int64_t most_error_potential_ = 1;
};

}  // namespace tactus::protocols
