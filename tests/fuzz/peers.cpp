// What a member's damaged messages do to the RTI's state machines and to the other members'
// engines. The input picks a protocol, and then bytes to change in the requests of a short run.
#include "protocols/check.hpp"
#include "protocols/sync/registry.hpp"
#include "tests/fuzz/messages.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/unit/sync/lockstep.hpp"

namespace tactus::fuzz {
namespace {

using namespace protocols;

// A member may well ask for work without end.
struct Enough {};
constexpr unsigned kMostSteps = 200;

// Each change is four bytes: the request, the word in it, the byte in that, and its value.
void damage(Request& request, unsigned number, std::string_view changes) {
  std::string bytes;
  while (!changes.empty()) {
    const bool is_meant = take_byte(changes) % 16 == number;
    const unsigned word = take_byte(changes);
    const unsigned byte = take_byte(changes);
    const unsigned value = take_byte(changes);
    if (!is_meant) continue;
    if (bytes.empty()) bytes = encoded(request);
    bytes[(8 * word + byte % 8) % bytes.size()] = static_cast<char>(value);
  }
  if (bytes.empty()) return;
  Message message = wire::Codec().decode(bytes).message;
  if (auto* damaged = std::get_if<Request>(&message)) request = std::move(*damaged);
}

}  // namespace

void try_input(std::string_view input) {
  static const std::vector<std::string> protocols = protocol_names();
  const std::string& sync = protocols[take_byte(input) % protocols.size()];
  unsigned steps = 0;
  unsigned requests = 0;
  Plan plan = ring(3, 1);
  plan.ticks = 4;
  plan.settings.step = Ticks{1};
  plan.on_its_way = [&](Request& request) {
    if (++steps > kMostSteps) throw Enough();
    damage(request, requests++, input);
  };
  for (Member& member : plan.members) {
    member.behave = [&](const Call& call) {
      if (++steps > kMostSteps) throw Enough();
      call.engine.send(call.successors, {PayloadType::text, "event"}, {}, 0);
    };
  }
  try {
    expect(run(sync, plan).ended || !input.empty(), "an undisturbed run ends");
  } catch (const wire::Malformed&) {
    expect(!input.empty(), "an undamaged message is read");
  } catch (const BrokenInvariant&) {
    expect(!input.empty(), "an undisturbed run breaks no rule");
  } catch (const Enough&) {
    expect(!input.empty(), "an undisturbed run is short");
  }
}

std::vector<std::string> seeds() {
  std::vector<std::string> all;
  for (std::size_t protocol = 0; protocol < protocol_names().size(); ++protocol) {
    all.emplace_back(1, static_cast<char>(protocol));
    all.push_back(all.back() + std::string("\3\1\4\0", 4));
  }
  return all;
}

}  // namespace tactus::fuzz
