// `tactus rti` with no file: it hosts the HLA executions that federates create, until a signal.
#include <fmt/core.h>

#include "protocols/check.hpp"
#include "protocols/wire/address.hpp"
#include "rti/command/verbs.hpp"
#include "rti/federation/membership.hpp"
#include "rti/hla/desk.hpp"
#include "rti/hla/save_folder.hpp"
#include "rti/interruption.hpp"
#include "rti/output/printing.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;

struct Log : protocols::hla::Witness {
  void remark(const std::string& text) override { print_note(text); }
};

std::optional<std::string> objection_to(const wire::Arrival& arrival) {
  if (!arrival.message) return "a message came, and " + arrival.defect;
  const auto* hello = std::get_if<protocols::Hello>(&*arrival.message);
  if (hello == nullptr) return "it has not said hello";
  if (auto objection = objection_to_version(*hello)) return objection;
  if (hello->hla) return std::nullopt;
  return "this RTI has no federation file, so it serves only HLA federates. Start it as "
         "`tactus rti FILE`";
}

// What one peer gets wrong harms only that one.
void take(wire::Server& server, Desk& desk, wire::Arrival arrival) {
  if (!desk.serves(arrival.peer)) {
    const auto objection = objection_to(arrival);
    if (!objection) return desk.admit(arrival.peer);
    server.send(arrival.peer, protocols::Refusal{*objection});
    return;
  }
  try {
    if (!arrival.message) throw protocols::BrokenInvariant("a message came, and " + arrival.defect);
    if (const auto objection = desk.objection_to_names(arrival)) {
      print_note("Turned a federate away: " + *objection);
      return desk.dismiss(arrival.peer, *objection);
    }
    desk.take(arrival.peer, std::move(*arrival.message));
  } catch (const std::logic_error& error) {
    desk.dismiss(arrival.peer, fmt::format("it broke the protocol: {}", error.what()));
  }
}

}  // namespace

int serve(const Options& options) {
  make_room_for(0);
  wire::Server server(
      options.address,
      listening(options, options.heartbeat_timeout.value_or(wire::kUsualHeartbeatTimeout.count()),
                !wire::is_tcp(options.address)));
  SaveFolder saves(options.saves.empty() ? "saves" : options.saves);
  Log log;
  protocols::hla::Host host(saves, log);
  Desk desk(server, host);
  print_note("Listening at " + server.address());
  while (interruption() == 0) {
    if (auto arrival = server.receive(25ms)) take(server, desk, std::move(*arrival));
    for (const wire::Peer peer : desk.find_lost())
      desk.dismiss(peer, "it " + server.cause_of_loss(peer));
    desk.settle();
    desk.send_mail();
  }
  desk.dismiss_all("the RTI has been stopped");
  return 128 + interruption();
}

}  // namespace tactus::rti
