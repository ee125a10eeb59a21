// A time-stepped war game. Each replica is a force whose units fire on the others. In a share of
// the steps, its coverage, it gives an order, takes the hits that have come, and scans its
// activities.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <string>

#include "tactus/tactus.hpp"
#include "unit.hpp"

namespace wargame {
namespace {

// Sparse and dense phases take turns, or with no length the first lasts for ever.
struct Activity {
  double coverage;
  double dense_coverage;
  std::int64_t phase_steps;

  // The first step from `step` on in which the force has work.
  std::int64_t next(std::int64_t step, tactus::Random& random) const {
    for (;;) {
      const std::int64_t phase = phase_steps == 0 ? 0 : step / phase_steps;
      const double chance = phase % 2 == 0 ? coverage : dense_coverage;
      const double idle = chance == 1 ? 0 : random.exponential(-1 / std::log1p(-chance));
      step += static_cast<std::int64_t>(std::min(idle, 1e15));
      if (phase_steps == 0 || step / phase_steps == phase) return step;
      step = (phase + 1) * phase_steps;
    }
  }
};

struct Force {
  std::array<Unit, 8> units;
  std::int64_t step = 0;
  std::int64_t scans = 0;
  std::int64_t losses = 0;
};

double read_coverage(tactus::Federate& federate, const char* name, double fallback) {
  const double coverage = federate.param(name, fallback);
  if (!(coverage > 0 && coverage <= 1))
    federate.reject_param(name, "must be above 0 and at most 1");
  return coverage;
}

void run() {
  Force force;
  auto federate = tactus::Federate::join();
  const Activity activity{read_coverage(federate, "coverage", 0.2),
                          read_coverage(federate, "dense_coverage", 1),
                          federate.param<std::uint32_t>("phase_steps", 0)};
  federate.input<std::uint32_t>("fire");
  const auto fire = federate.output<std::uint32_t>("fire");
  const auto scans = federate.attribute<std::int64_t>("scans");
  const auto losses = federate.attribute<std::int64_t>("losses");
  federate.enable_rollback(
      [&] { return std::string(reinterpret_cast<const char*>(&force), sizeof force); },
      [&](const std::string& saved) { saved.copy(reinterpret_cast<char*>(&force), sizeof force); });

  tactus::Random& random = federate.random();
  scans.set(0);
  losses.set(0);
  for (force.step = activity.next(0, random); federate.advance_to(static_cast<double>(force.step));
       force.step = activity.next(force.step + 1, random)) {
    for (const tactus::Event& hit : federate.events()) {
      ++force.units[hit.value.as<std::uint32_t>() % force.units.size()].hits_pending;
    }
    force.units[random.below(force.units.size())].ordered = true;
    Scan scan{random};
    scan.run(force.units);

    for (int shot = 0; shot < scan.shots && federate.count() > 1; ++shot) {
      const auto enemy =
          (federate.index() + 1 + random.below(federate.count() - 1)) % federate.count();
      fire.publish_to(federate.name() + "[" + std::to_string(enemy) + "]",
                      static_cast<std::uint32_t>(random.below(force.units.size())));
    }
    scans.set(++force.scans);
    losses.set(force.losses += scan.losses);
  }
}

}  // namespace
}  // namespace wargame

int main() {
  try {
    wargame::run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
