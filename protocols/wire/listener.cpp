#include "protocols/wire/listener.hpp"

#include <algorithm>
#include <vector>

namespace tactus::wire {
namespace {

constexpr std::size_t kMostBytesOfAStranger = std::size_t{1} << 20;
// How long a refusal is sent again, and how long one that comes back is told that it is too late.
constexpr Span kTimeToHear{10};
// A flood must not keep the beats from going out.
constexpr int kMostFramesAtOnce = 100'000;
// Such a look takes system calls, which cost as much as a frame on a lane.
constexpr std::chrono::microseconds kBetweenLooksAtSockets{50};
constexpr std::chrono::microseconds kBetweenLooksForNewcomers{1000};

}  // namespace

Listener::Listener(Station& station, bool judges, Arrive arrive)
    : station_(station),
      judges_(judges),
      arrive_(std::move(arrive)),
      socket_(station, zmq::socket_type::router) {
  socket_.raw().set(zmq::sockopt::router_mandatory, true);
}

Listener::Caller* Listener::find(Peer peer) const {
  const auto found = callers_.find(peer);
  return found == callers_.end() ? nullptr : found->second.get();
}

Listener::Caller* Listener::add_caller(std::uint64_t session, std::string holder) {
  const Peer peer = new_peer();
  return (callers_[peer] = std::make_unique<Caller>(
              Caller{peer, session, std::move(holder), Line(station_, session_)}))
      .get();
}

std::uint64_t Listener::open_lanes() {
  const auto take_frame = [this](Slot lane, std::string_view bytes) {
    take({{}, [] { return std::string(); }, {}, lane}, bytes, true);
  };
  const auto note_close = [this](Slot lane) {
    if (const auto found = by_lane_.extract(lane)) forget(*found.mapped());
  };
  hub_ = Hub::open(new_session(), {take_frame, note_close});
  return hub_ ? hub_->door() : 0;
}

bool Listener::take() {
  if (!hub_) return take_from_socket();
  const bool from_lanes = hub_->take();
  const auto now = Clock::now();
  if (now < next_look_at_sockets_) return from_lanes;
  hub_->attend();
  if (take_from_socket()) return true;
  if (hub_->is_empty()) return from_lanes;
  next_look_at_sockets_ =
      now + (by_route_.empty() ? kBetweenLooksForNewcomers : kBetweenLooksAtSockets);
  return from_lanes;
}

void Listener::prepare(Sleep& sleep) {
  socket_.prepare(sleep);
  if (hub_) hub_->prepare(sleep);
  next_look_at_sockets_ = {};
}

bool Listener::take_from_socket() {
  zmq::message_t route;
  if (!socket_.receive(route)) return false;

  // The frames of a message arrive together.
  zmq::message_t bytes;
  int frames = 0;
  for (bool more = route.more(); more && socket_.receive(bytes); more = bytes.more()) ++frames;
  take({route.to_string_view(), [&] { return Doorman::holder_of(bytes); }}, bytes.to_string_view(),
       frames == 1);
  return true;
}

// ZeroMQ's own routes have at most 255 bytes.
void Listener::take_detour(const protocols::Detour& detour, const std::string& holder) {
  const std::string route = std::string(255, ' ') + std::to_string(detour.peer);
  take({route, [&] { return holder; }, detour.peer}, detour.frame, true);
}

void Listener::take(const Way& way, std::string_view bytes, bool is_one_frame) {
  Caller* caller = nullptr;
  try {
    if (!is_one_frame) throw Malformed("it is not one frame");
    Frame frame = station_.codec.read(bytes);
    caller = identify(way, frame.header);
    if (caller != nullptr) take(*caller, frame, bytes.size());
  } catch (const Malformed& error) {
    if (caller == nullptr) caller = identify(way, {});
    if (caller == nullptr || caller->stage == Stage::refused || caller->stage == Stage::lost)
      return;
    arrive_(caller->peer, std::nullopt, error.what());
    if (caller->stage == Stage::stranger) caller->stage = Stage::refused;
  }
}

// A connection carries one line. A new connection takes a line over by its session, which is
// secret, and only with the key that began it. Null if it has another.
Listener::Caller* Listener::identify(const Way& way, const Header& header) {
  if (way.lane) return identify_on(*way.lane, header);
  const std::string_view route = way.route;
  const auto routed = by_route_.find(absl::string_view(route.data(), route.size()));
  if (routed != by_route_.end()) return routed->second;

  std::string holder = way.holder();
  const auto known = by_session_.find(header.session);
  const bool resumes = known != by_session_.end();
  Caller* caller = resumes ? known->second : nullptr;
  if (resumes && caller->holder != holder) return nullptr;
  if (!resumes) {
    caller = add_caller(header.session, std::move(holder));
    if (header.session != 0 && station_.can_drop) by_session_[header.session] = caller;
    // It goes on with a talk that it had with another RTI, or that has been forgotten.
    if (header.acknowledged > 0) caller->stage = Stage::lost;
  }
  unroute(*caller);
  by_route_[caller->route = route] = caller;
  caller->detour = way.detour;
  if (station_.can_drop) caller->line.beat(put(*caller), caller->stage == Stage::lost);
  return caller;
}

// A lane takes a line over for good. The line's key has been seen by then, and has kept its session
// secret. At an inbox the line begins on the lane, with no key.
Listener::Caller* Listener::identify_on(Slot lane, const Header& header) {
  if (const auto known = by_lane_.find(lane); known != by_lane_.end()) return known->second;
  const auto found = by_session_.find(header.session);
  Caller* caller = found == by_session_.end() ? nullptr : found->second;
  if (!judges_) {
    caller = add_caller(header.session, {});
  } else if (caller != nullptr && caller->was_offered_lane && caller->stage == Stage::stranger) {
    by_session_.erase(found);
  } else {
    (*hub_)[lane].hang_up();
    return nullptr;
  }
  unroute(*caller);
  caller->line.settle();
  caller->lane = lane;
  ++lanes_taken_;
  return by_lane_[lane] = caller;
}

// The peer says Hello again, on the lane or where it is.
bool Listener::offers_lane(Caller& caller, const protocols::Message& message) {
  const auto* hello = std::get_if<protocols::Hello>(&message);
  if (hello == nullptr || !hello->wants_lane || hello->version != protocols::kWireVersion ||
      !hub_ || !judges_ || caller.stage != Stage::stranger ||
      std::exchange(caller.was_offered_lane, true)) {
    return false;
  }
  by_session_.try_emplace(caller.session, &caller);
  caller.line.send(protocols::LaneOffer{hub_->door()}, put(caller));
  return true;
}

void Listener::take(Caller& caller, Frame& frame, std::size_t bytes) {
  if (caller.stage == Stage::lost) return;
  if (caller.stage == Stage::refused && !frame.pulse) return;
  // Beats count too, since their answers would pile up for a stranger that reads none.
  caller.bytes += bytes;
  if (caller.stage != Stage::admitted && caller.bytes > kMostBytesOfAStranger)
    throw Malformed("it is too much for a hello");
  if (frame.pulse && frame.pulse->last) {
    unroute(caller);
    return lose(caller);
  }
  if (frame.pulse) caller.line.liveness.set_deaf(frame.pulse->deaf);
  caller.line.take(frame, bytes, put(caller));
  if (frame.message && !offers_lane(caller, *frame.message))
    arrive_(caller.peer, std::move(frame.message), {});
}

// ZeroMQ finds a route unreachable only once all that came by it has been received.
void Listener::put(Caller& caller, zmq::message_t& frame) {
  if (caller.lane) return (*hub_)[*caller.lane].put(frame);
  if (caller.route.empty()) return;
  if (caller.detour) return carry_back({*caller.detour, true, frame.to_string()});
  zmq::message_t route(caller.route);
  if (socket_.send(route, ZMQ_SNDMORE) && socket_.send(frame)) return;
  unroute(caller);
  caller.line.liveness.see_closed(station_.rhythm);
}

void Listener::unroute(Caller& caller) { by_route_.erase(std::exchange(caller.route, {})); }

void Listener::lose(Caller& caller) {
  caller.stage = Stage::lost;
  caller.age = {};
  caller.line.give_up();
}

void Listener::forget(Caller& caller) {
  unroute(caller);
  const auto known = by_session_.find(caller.session);
  if (known != by_session_.end() && known->second == &caller) by_session_.erase(known);
  callers_.erase(Peer{caller.peer});
}

void Listener::admit(Peer peer) {
  Caller* caller = find(peer);
  if (caller != nullptr && caller->stage == Stage::stranger) caller->stage = Stage::admitted;
}

bool Listener::send(Peer peer, const protocols::Message& message) {
  Caller* caller = find(peer);
  if (caller == nullptr || caller->stage == Stage::lost) return false;
  if (caller->stage == Stage::stranger) {
    const bool refuses = std::holds_alternative<protocols::Refusal>(message);
    caller->stage = refuses ? Stage::refused : Stage::admitted;
  }
  caller->line.send(message, put(*caller));
  if (caller->lane || station_.can_drop || !caller->route.empty()) return true;
  forget(*caller);
  return false;
}

bool Listener::probe(Peer peer) {
  const Caller* caller = find(peer);
  if (caller == nullptr || caller->stage == Stage::lost) return false;
  return caller->line.can_drop() || is_up(peer);
}

bool Listener::is_up(Peer peer) {
  Caller* caller = find(peer);
  if (caller == nullptr || caller->stage == Stage::lost) return false;
  if (caller->lane) {
    hub_->attend(*caller->lane);
    return find(peer) != nullptr;
  }
  caller->line.beat(put(*caller));
  return !caller->route.empty() && !caller->line.liveness.is_faint(station_.rhythm);
}

bool Listener::fell_silent(Peer peer) const {
  const Caller* caller = find(peer);
  return caller != nullptr && caller->fell_silent;
}

std::string Listener::holder_of(Peer peer) const {
  const Caller* caller = find(peer);
  return caller == nullptr ? "" : caller->holder;
}

void Listener::tend(Span elapsed) {
  for (auto& [peer, caller] : callers_) caller->line.liveness.age(elapsed);
  next_look_at_sockets_ = {};
  for (int most = kMostFramesAtOnce; most > 0 && take();) --most;
  std::vector<Caller*> done;
  for (auto& [peer, caller] : callers_) {
    if (!caller->lane && !tend(*caller, elapsed)) done.push_back(caller.get());
  }
  for (Caller* caller : done) forget(*caller);
}

// False if it can be forgotten.
bool Listener::tend(Caller& caller, Span elapsed) {
  if (caller.stage == Stage::lost || caller.stage == Stage::refused) caller.age += elapsed;
  if (caller.stage == Stage::lost) return caller.age < kTimeToHear;
  caller.line.beat_if_due(elapsed, put(caller));
  const bool admitted = caller.stage == Stage::admitted;
  if (admitted && !judges_) return true;
  const auto verdict = caller.line.liveness.verdict(station_.rhythm);
  if (verdict == Liveness::Verdict::alive && caller.age < kTimeToHear) return true;
  caller.fell_silent = verdict == Liveness::Verdict::silent;
  lose(caller);
  caller.line.beat(put(caller), true);
  return admitted || !caller.route.empty();
}

bool Listener::is_owed() const {
  return std::ranges::any_of(callers_, [this](const auto& each) {
    const Caller& caller = *each.second;
    if (caller.lane) return (*hub_)[*caller.lane].has_unsent();
    return caller.is_owed() && !caller.line.liveness.is_faint(station_.rhythm);
  });
}

bool Listener::is_owed_from_afar() const {
  return std::ranges::any_of(callers_, [this](const auto& each) {
    return each.second->is_owed() && each.second->line.liveness.seems_cut_off(station_.rhythm);
  });
}

void Listener::close_all() {
  if (!station_.can_drop) return;
  for (auto& [peer, caller] : callers_) {
    if (!caller->lane) caller->line.beat(put(*caller), true);
  }
}

}  // namespace tactus::wire
