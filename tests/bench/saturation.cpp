// Lockstep among many federates, on the real coordinator and engines with no wire between them.
// Prints the RTI's messages for each step, and the coordinator's microseconds for each message.
//
//   bench-saturation N SYNC rti|direct
#include <iostream>

#include "tests/unit/sync/lockstep.hpp"

int main(int count, char** arguments) {
  using namespace tactus::protocols;
  try {
    const std::vector<std::string> words(arguments, arguments + count);
    Plan plan = ring(std::stoul(words.at(1)), 1);
    plan.direct = words.at(3) == "direct";
    plan.ticks = 64;
    for (Member& member : plan.members) {
      member.behave = [](const Call& call) {
        if (is_start_up(call.engine.tag())) return;
        call.engine.send(call.successors, {PayloadType::bytes, "12345678"}, {}, 0);
      };
    }
    const Counts counts = run(words.at(2), plan);
    if (!counts.ended || counts.delivered != plan.members.size() * (plan.ticks - 1))
      throw std::runtime_error("not all that was sent has arrived");
    std::cout << 1.0 * counts.control_messages / plan.ticks << ' '
              << 1e6 * counts.coordinator_seconds / counts.control_messages << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
