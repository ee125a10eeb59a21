// One entity of the war game, after the test bed of Tay, Tan and Shenoy: five behavioural models,
// one physical model and one action model, each a condition and what happens when it holds.
#pragma once

#include <array>
#include <cstdint>

#include "tactus/random.hpp"

namespace wargame {

struct Unit {
  enum class Mode : std::uint8_t { resting, patrolling, searching, engaging, evading };

  static constexpr std::int32_t kFullHealth = 5;
  static constexpr std::int32_t kFullAmmunition = 10;

  Mode mode = Mode::resting;
  bool ordered = false;  // An order to patrol waits.
  std::int32_t position = 0;
  std::int32_t goal = 0;
  std::int32_t health = kFullHealth;
  std::int32_t ammunition = kFullAmmunition;
  std::int32_t hits_pending = 0;
};

// What a force's units do in one time step.
struct Scan {
  tactus::Random& random;
  int shots = 0;
  int losses = 0;

  // Each returns whether its condition held.
  bool patrol(Unit& unit) {
    if (!unit.ordered || unit.mode != Unit::Mode::resting) return false;
    unit.ordered = false;
    unit.goal = unit.position + static_cast<std::int32_t>(random.below(7)) - 3;
    unit.mode = Unit::Mode::patrolling;
    return true;
  }
  bool search(Unit& unit) {
    if (unit.mode == Unit::Mode::patrolling && unit.position == unit.goal) {
      unit.mode = Unit::Mode::searching;
    } else if (unit.mode == Unit::Mode::searching) {
      unit.mode = random.uniform() < 0.5 ? Unit::Mode::engaging : Unit::Mode::resting;
    } else {
      return false;
    }
    return true;
  }
  bool engage(Unit& unit) {
    if (unit.mode != Unit::Mode::engaging || unit.ammunition == 0) return false;
    --unit.ammunition;
    ++shots;
    unit.mode = Unit::Mode::resting;
    return true;
  }
  bool evade(Unit& unit) {
    if (unit.mode != Unit::Mode::evading) return false;
    unit.goal = unit.position + (random.below(2) == 0 ? -5 : 5);
    unit.mode = Unit::Mode::resting;
    return true;
  }
  bool resupply(Unit& unit) {
    if (unit.ammunition > 0 && unit.health > 0) return false;
    losses += unit.health > 0 ? 0 : 1;
    unit.health = unit.health > 0 ? unit.health : Unit::kFullHealth;
    unit.ammunition = Unit::kFullAmmunition;
    return true;
  }
  // The physical model.
  bool take_damage(Unit& unit) {
    if (unit.hits_pending == 0) return false;
    --unit.hits_pending;
    --unit.health;
    unit.mode = Unit::Mode::evading;
    return true;
  }
  // The action model.
  bool move(Unit& unit) {
    if (unit.position == unit.goal) return false;
    unit.position += unit.goal > unit.position ? 1 : -1;
    return true;
  }

  // An activity may make another's condition true, so the scan repeats until none holds.
  template <class Units>
  void run(Units& units) {
    constexpr std::array kModels{&Scan::patrol,   &Scan::search,      &Scan::engage, &Scan::evade,
                                 &Scan::resupply, &Scan::take_damage, &Scan::move};
    for (bool again = true; again;) {
      again = false;
      for (Unit& unit : units) {
        for (const auto model : kModels) again = (this->*model)(unit) || again;
      }
    }
  }
};

}  // namespace wargame
