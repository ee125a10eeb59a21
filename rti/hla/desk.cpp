#include "rti/hla/desk.hpp"

#include "protocols/check.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;
using protocols::hla::Act;
using protocols::hla::Acts;
using protocols::hla::Connection;

constexpr auto kTimeBetweenProbes = 500ms;
// So a message stays well within what Cap'n Proto can hold, however many acts there are.
constexpr std::size_t kLargestBatch = std::size_t{16} << 20;

Connection connection_of(wire::Peer peer) { return static_cast<Connection>(peer); }

}  // namespace

void Desk::admit(wire::Peer peer) {
  peers_.insert(peer);
  server_.send(peer, Acts{});
}

bool Desk::is_joined(wire::Peer peer) const { return host_.is_joined(connection_of(peer)); }

std::optional<std::string> Desk::objection_to_names(const wire::Arrival& arrival) const {
  const auto* acts = std::get_if<Acts>(&*arrival.message);
  if (acts == nullptr) return std::nullopt;
  for (const Act& act : acts->all) {
    if (act.verb != protocols::hla::Verb::join || act.values.empty()) continue;
    const std::string name((*act.values.begin()).bytes);
    if (name.empty()) continue;
    if (auto objection = server_.objection_to_name(arrival.peer, name)) return objection;
  }
  return std::nullopt;
}

void Desk::take(wire::Peer peer, protocols::Message message) {
  if (auto* acts = std::get_if<Acts>(&message)) {
    host_.foresee(connection_of(peer), acts->all);
    for (Act& act : acts->all) host_.take(connection_of(peer), std::move(act));
    return;
  }
  if (const auto* complaint = std::get_if<protocols::Complaint>(&message))
    return dismiss(peer, "it has failed with " + complaint->message);
  protocols::check(std::holds_alternative<protocols::Farewell>(message),
                   "an ambassador sends only acts, a complaint and a farewell");
  host_.drop(connection_of(peer), "it has disconnected without resigning");
  peers_.erase(peer);
  server_.send(peer, protocols::Release{});
}

void Desk::dismiss(wire::Peer peer, const std::string& cause) {
  host_.drop(connection_of(peer), cause);
  if (peers_.erase(peer) > 0) server_.send(peer, protocols::End{.error = cause});
}

void Desk::dismiss_all(const std::string& cause) {
  send_mail();
  for (const wire::Peer peer : std::exchange(peers_, {}))
    server_.send(peer, protocols::End{.error = cause});
}

void Desk::settle() { host_.settle(std::chrono::duration<double>(Clock::now() - began_).count()); }

void Desk::send_mail() {
  for (auto& [connection, acts] : host_.take_mail()) {
    const auto peer = static_cast<wire::Peer>(connection);
    if (!serves(peer)) continue;
    auto first = acts.begin();
    std::size_t bytes = 0;
    for (auto act = first; act != acts.end(); ++act) {
      bytes += sizeof *act + act->values.packed.size() + act->tag.size();
      if (bytes <= kLargestBatch) continue;
      server_.send(peer, Acts{{std::make_move_iterator(first), std::make_move_iterator(act + 1)}});
      first = act + 1;
      bytes = 0;
    }
    acts.erase(acts.begin(), first);
    server_.send(peer, Acts{std::move(acts)});
  }
}

std::vector<wire::Peer> Desk::find_lost() {
  std::vector<wire::Peer> lost;
  if (Clock::now() - probed_at_ < kTimeBetweenProbes) return lost;
  probed_at_ = Clock::now();
  for (const wire::Peer peer : peers_) {
    if (!server_.probe(peer)) lost.push_back(peer);
  }
  return lost;
}

}  // namespace tactus::rti
