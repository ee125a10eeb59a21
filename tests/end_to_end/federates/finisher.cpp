// Counts, in either style, and prints its own state when the run is over.
#include <cstdint>
#include <cstring>
#include <iostream>
#include <stdexcept>
#include <string>

#include "tactus/tactus.hpp"

namespace {

struct Tick {};

// Each second it counts, and the first also creates one more.
struct Cell {
  std::int64_t ticks = 0;

  void start(tactus::Context& context) const { context.schedule(Tick{}, 1); }
  void on(const Tick&, tactus::Context& context) {
    if (context.sender().number != context.number()) return;
    ++ticks;
    if (context.number() == 0) context.create<Cell>(Tick{}, 0.5);
    start(context);
  }
};

void run_entities() {
  auto model = tactus::Model::join();
  model.entities<Cell>("cell", 2)
      .on<Tick>("tick")
      .creatable()
      .attribute("ticks", &Cell::ticks)
      .at_end([](const Cell& cell, std::uint64_t) { std::cout << cell.ticks << '\n'; });
  model.run();
}

void run_program() {
  auto federate = tactus::Federate::join();
  const auto shown = federate.attribute<std::int64_t>("ticks");
  const auto last = federate.param<std::int64_t>("last", -1);
  std::int64_t ticks = 0;
  if (federate.param("rollback", false)) {
    federate.enable_rollback([&] { return std::to_string(ticks); },
                             [&](const std::string& saved) { ticks = std::stoll(saved); });
  }
  while (federate.advance_by(1)) {
    shown.set(++ticks);
    if (ticks == last) federate.resign();
  }
  std::cout << ticks << '\n';
}

}  // namespace

int main(int count, char** words) {
  try {
    count > 1 && std::strcmp(words[1], "entities") == 0 ? run_entities() : run_program();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
