// Finds out from /proc whether a silent program is slow, or waits for input that will never come.
#pragma once

#include <string>

#include "child.hpp"

namespace tactus::stdio {

struct Waiting {
  // False if /proc does not show what some thread is doing.
  bool known = true;
  // A thread of the program, or of a descendant, has read all its input and waits for more.
  bool for_input = false;
  // Besides, every other thread waits for nothing but those threads: no clock, file, socket or
  // other process can wake any. Anything that is not understood counts as able to.
  bool for_nothing_else = false;
  // Threads are looked at one by one, so only two looks with equal counts show a single moment.
  std::string wake_counts;
};

Waiting look_at(const Child& child);

}  // namespace tactus::stdio
