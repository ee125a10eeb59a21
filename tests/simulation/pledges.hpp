// The reference's own reading of what an actor has promised about its sends.
#pragma once

#include <algorithm>
#include <map>

#include "tests/simulation/scenario.hpp"

namespace tactus::simulation {

// A cause is null if nothing is wrong, and else words that the product's error must hold.
class Pledges {
 public:
  void set_lookahead(Time now, Time lookahead) {
    reached_ = std::max(reached_, now + lookahead_);
    lookahead_ = lookahead;
  }
  Time least_delay(Time now) const { return std::max(lookahead_, reached_ - now); }

  void promise(Time time, bool conditional) {
    Time& until = conditional ? conditional_ : unconditional_;
    until = std::max(until, time);
  }
  void hear_another() { conditional_ = 0; }

  const char* appoint(Moment now, int receiver, Time time) {
    if (appointments_.empty()) first_ = now;
    const bool known = appointments_.contains(receiver);
    if (time < now.time || (known && time < appointments_[receiver])) {
      return "before its last or in the past";
    }
    if (!known && now != first_) return "sends to nobody else";
    appointments_[receiver] = time;
    return nullptr;
  }

  const char* breach(int receiver, Time time) const {
    if (time < unconditional_) return "had promised none before";
    if (time < conditional_) return "unless it got one";
    if (appointments_.empty()) return nullptr;
    if (!appointments_.contains(receiver)) return "has no appointment";
    return appointments_.at(receiver) == time ? nullptr : "its appointment with the receiver";
  }

 private:
  Time lookahead_ = 0;
  Time reached_ = 0;
  Time unconditional_ = 0;
  Time conditional_ = 0;
  std::map<int, Time> appointments_;  // By receiver.
  Moment first_;
};

}  // namespace tactus::simulation
