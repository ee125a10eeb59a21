// A process's connection to the RTI, which may drop, with the real sequencer at each end. The
// messages wait in their queues, and their ordinals travel in their place.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <variant>

#include "protocols/wire/sequencer.hpp"
#include "tests/simulation/dice.hpp"
#include "tests/simulation/sightings.hpp"
#include "tests/simulation/violation.hpp"

namespace tactus::simulation {

class Line {
 public:
  enum Way : std::uint8_t { up, down };

  Line(Dice dice, Sightings& sightings) : dice_(dice), sightings_(sightings) {}

  // Lets a little happen. True if the first of the `queued` messages has come, and is now taken.
  bool carry(Way way, std::size_t queued) {
    End& from = ends_[way];
    send(from, queued);
    if (from.arrived == from.taken) {
      if (from.outgoing.empty()) {
        for (End& end : ends_) end.outgoing.emplace_back(end.sequencer.beat());
      }
      pass(from, ends_[1 - way]);
      pass(ends_[1 - way], from);
    }
    if (from.arrived == from.taken) return false;
    ++from.taken;
    return true;
  }

  void drop(std::size_t queued_up, std::size_t queued_down) {
    send(ends_[up], queued_up);
    send(ends_[down], queued_down);
    for (End& end : ends_) {
      for (auto lost = dice_.below(end.outgoing.size() + 1); lost > 0; --lost) {
        if (const auto* frame = std::get_if<Frame>(&end.outgoing.back())) end.late = *frame;
        end.outgoing.pop_back();
      }
    }
  }

 private:
  struct Frame {
    std::uint64_t sequence;
    std::uint64_t acknowledged;
    std::uint64_t ordinal;
  };

  // The counts are of its own messages.
  struct End {
    wire::Sequencer<Frame> sequencer;
    std::deque<std::variant<Frame, wire::Beat>> outgoing;
    std::optional<Frame> late;  // On a connection that has dropped.
    std::uint64_t sent = 0;
    std::uint64_t arrived = 0;
    std::uint64_t taken = 0;
  };

  static void send(End& end, std::size_t queued) {
    while (end.sent < end.taken + queued) {
      const auto numbers = end.sequencer.next();
      const Frame frame{numbers.sequence, numbers.acknowledged, end.sent++};
      end.outgoing.emplace_back(frame);
      end.sequencer.keep(frame);
    }
  }

  void pass(End& from, End& to) {
    if (from.late && dice_.percent(10)) from.outgoing.emplace_front(*std::exchange(from.late, {}));
    if (from.outgoing.empty()) return;
    const auto packet = from.outgoing.front();
    from.outgoing.pop_front();
    if (const auto* beat = std::get_if<wire::Beat>(&packet)) {
      to.sequencer.on_beat(*beat, [&](const Frame& frame) {
        sightings_.note("frame sent again");
        to.outgoing.emplace_back(frame);
      });
    } else if (const auto& frame = std::get<Frame>(packet);
               to.sequencer.accept({frame.sequence, frame.acknowledged}, 1)) {
      require(frame.ordinal == from.arrived++, "messages arrive once each and in order");
    } else {
      sightings_.note("frame refused");
    }
    if (to.sequencer.owes_beat()) to.outgoing.emplace_back(to.sequencer.beat());
  }

  Dice dice_;
  Sightings& sightings_;
  std::array<End, 2> ends_;  // By the way in which each sends.
};

}  // namespace tactus::simulation
