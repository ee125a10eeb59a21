#include "protocols/wire/server.hpp"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "protocols/wire/listener.hpp"
#include "protocols/wire/queue.hpp"

namespace tactus::wire {
namespace {

using namespace std::chrono_literals;
using Lock = std::lock_guard<std::mutex>;

constexpr Span kTimeBetweenRemarks{10};

}  // namespace

struct Server::State {
  State(const std::string& wanted, ServerOptions options)
      : station(wanted, std::move(options.keys)), remark(std::move(options.remark)) {
    station.rhythm.timeout = Span{options.heartbeat_timeout};
    listener.socket().raw().set(zmq::sockopt::linger, 1000);
    if (remark && station.can_drop) listener.socket().watch(kFailedHandshakes);
    address = listener.socket().bind(wanted);
    if (options.lanes) listener.open_lanes();
    station.start([this](Span elapsed) { tend(elapsed); });
  }

  void tend(Span elapsed) {
    listener.tend(elapsed);
    since_remark += elapsed;
    // One with no detail is a connection that has merely closed, as a health check's does.
    listener.socket().take_events([&](int event) {
      if (event == ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL || since_remark < kTimeBetweenRemarks)
        return;
      since_remark = {};
      turned_away = true;
    });
  }

  template <class Served>
  void await(std::chrono::milliseconds patience, Served served) {
    station.await(
        patience, [&] { return Station::look([&] { return listener.take(); }, served); },
        [&](Sleep& sleep) { listener.prepare(sleep); });
  }

  void linger(Span longest, bool (Listener::*is_needed)() const) {
    const auto is_done = [&] { return !(listener.*is_needed)(); };
    for (const auto until = Clock::now() + longest; !is_done() && Clock::now() < until;)
      await(5ms, is_done);
  }

  // A loss must not overtake the last words.
  bool has_unread(Peer peer) const {
    return std::ranges::count(arrivals.elements(), peer, &Arrival::peer) > 0;
  }

  Station station;
  std::function<void(const std::string&)> remark;
  Span since_remark = kTimeBetweenRemarks;
  std::atomic<bool> turned_away = false;
  Queue<Arrival> arrivals;
  Listener listener{
      station, true,
      [this](Peer peer, std::optional<protocols::Message>&& message, const std::string& defect) {
        arrivals.push(peer, std::move(message), defect);
      }};
  std::string address;
  absl::flat_hash_map<Peer, std::function<void(const protocols::Message&)>> locals;
};

Server::Server(const std::string& address, ServerOptions options)
    : state_(std::make_unique<State>(address, std::move(options))) {}

Server::~Server() {
  state_->station.stop();
  try {
    // A federate that is back may end the run before its launcher has dialled again.
    state_->linger(state_->station.rhythm.redial() + 1s, &Listener::is_owed_from_afar);
    state_->linger(1s, &Listener::is_owed);
    state_->listener.close_all();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the close tells them too.
  }
}

const std::string& Server::address() const { return state_->address; }

std::uint64_t Server::lanes_taken() {
  const Lock lock(state_->station.mutex);
  return state_->listener.lanes_taken();
}

double Server::seconds_waited() const { return state_->station.time_waited().count(); }

Peer Server::add_local(std::function<void(const protocols::Message&)> receiver) {
  const Lock lock(state_->station.mutex);
  const Peer peer = state_->listener.new_peer();
  state_->locals[peer] = std::move(receiver);
  return peer;
}

std::optional<Arrival> Server::receive(std::chrono::milliseconds patience) {
  // A log may block, and the heartbeats need the lock meanwhile.
  if (state_->turned_away) {
    state_->turned_away = false;
    state_->remark(state_->station.keys
                       ? "Turned a connection away: it has no key, or one of another set."
                       : "Turned a connection away: it uses a key, and this RTI has no --keys.");
  }
  const Lock lock(state_->station.mutex);
  Queue<Arrival>& arrivals = state_->arrivals;
  state_->await(patience, [&] { return !arrivals.empty(); });
  if (arrivals.empty()) return std::nullopt;
  return arrivals.pop();
}

bool Server::send(Peer peer, const protocols::Message& message) {
  if (const auto local = state_->locals.find(peer); local != state_->locals.end()) {
    local->second(message);
    return true;
  }
  const Lock lock(state_->station.mutex);
  return state_->listener.send(peer, message) || state_->has_unread(peer);
}

bool Server::probe(Peer peer) {
  const Lock lock(state_->station.mutex);
  return state_->locals.contains(peer) || state_->listener.probe(peer) || state_->has_unread(peer);
}

bool Server::is_up(Peer peer) {
  const Lock lock(state_->station.mutex);
  return state_->locals.contains(peer) || state_->listener.is_up(peer);
}

std::string Server::cause_of_loss(Peer peer) {
  const Lock lock(state_->station.mutex);
  if (!state_->listener.fell_silent(peer))
    return "closed its connection (it crashed, was killed, exited or was cut off)";
  return fmt::format(
      "was silent for the heartbeat_timeout of {} s (it was cut off, or stopped in a debugger)",
      state_->station.rhythm.timeout.count());
}

std::optional<std::string> Server::objection_to_name(Peer peer, const std::string& name) {
  if (!state_->station.keys || state_->locals.contains(peer)) return std::nullopt;
  const Lock lock(state_->station.mutex);
  const std::string holder = state_->listener.holder_of(peer);
  if (holder == holder_for(name)) return std::nullopt;
  return fmt::format(R"(it has the key of "{}", which may not join as "{}")", holder, name);
}

std::optional<std::string> Server::objection_to_observer(Peer peer) {
  if (!state_->station.keys) return std::nullopt;
  const Lock lock(state_->station.mutex);
  const std::string holder = state_->listener.holder_of(peer);
  if (holder == kRtiHolder) return std::nullopt;
  return fmt::format(R"(it has the key of "{}", and only that of the RTI may observe)", holder);
}

}  // namespace tactus::wire
