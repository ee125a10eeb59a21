// What a synthetic workload is made of. It needs no SDK.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace elastic {

// A random length of time, in seconds. The default is always 0.
class Duration {
 public:
  Duration() = default;
  static Duration exactly(double seconds) { return {seconds, 0, 0}; }
  static Duration uniform(double least, double most) { return {least, most - least, 0}; }
  static Duration exponential(double mean) { return {0, 0, mean}; }

  // Draws a value from a uniform number in [0, 1).
  double at(double uniform) const {
    return least_ + width_ * uniform - tail_ * std::log(1 - uniform);
  }

 private:
  Duration(double least, double width, double tail) : least_(least), width_(width), tail_(tail) {}

  double least_ = 0;
  double width_ = 0;
  double tail_ = 0;
};

struct Route {
  std::uint32_t to;
  double probability;
};

// A run of events that cost alike.
struct Phase {
  std::uint32_t events;
  Duration work;  // Processor time for each.
};

enum class Kind {
  relay,          // Passes each job on.
  sink,           // Consumes each job.
  job_source,     // Makes jobs on a timer.
  signal_source,  // Makes signals on a timer.
  echo,           // Passes each job on, and makes jobs for `bystander` while none comes.
};

// What one logical process (LP) does.
struct Role {
  Kind kind = Kind::sink;
  std::vector<Route> routes;    // The probabilities add up to 1. A sink has none.
  Duration increment;           // The simulated delay of each event that it causes.
  std::vector<Phase> phases;    // Repeated in a cycle. With none, events cost nothing.
  std::uint32_t jobs = 0;       // How many it starts with.
  double stay = 0;              // The probability that a relay keeps a job for a local event.
  std::uint32_t bystander = 0;  // Of an echo.
};

struct Workload {
  std::vector<Role> roles;  // One for each LP.
  double save_work = 0;     // Seconds of processor time to save the state of an LP.

  std::uint32_t lps() const { return static_cast<std::uint32_t>(roles.size()); }

  // All to whom `lp` may send, each once, and never itself.
  std::vector<std::uint32_t> successors(std::uint32_t lp) const {
    const Role& role = roles[lp];
    std::vector<std::uint32_t> found;
    found.reserve(role.routes.size() + 1);
    for (const Route& route : role.routes) found.push_back(route.to);
    if (role.kind == Kind::echo) found.push_back(role.bystander);
    return found;
  }
};

}  // namespace elastic
