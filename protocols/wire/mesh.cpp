#include "protocols/wire/mesh.hpp"

#include <algorithm>

#include "protocols/wire/address.hpp"

namespace tactus::wire {
namespace {

// Four beats. To give up too soon costs only speed.
constexpr Span kTimeToAnswer{2};

}  // namespace

Mesh::Mesh(Station& station, Dialer& rti)
    : station_(station),
      rti_(rti),
      inbox_(station, false,
             [this](Peer from, auto&& message, const std::string&) {
               if (message) arrive(from, std::move(*message));
             }),
      whereabouts_{inbox_.socket().bind(address_beside(rti.address()))} {
  // A lane would not show whose key its sender has.
  if (rti.has_lane() && !station.keys) whereabouts_.door = inbox_.open_lanes();
  inbox_.carry_back = [this](protocols::Detour detour) { rti_.send(std::move(detour)); };
}

Mesh::~Mesh() {
  try {
    if (station_.can_drop) inbox_.socket().raw().set(zmq::sockopt::linger, 100);
    inbox_.close_all();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the RTI tells them too.
  }
}

// Only null messages take lanes. Other links are there for bulk, which ZeroMQ's threads carry while
// both ends compute.
void Mesh::open(const protocols::Start& start) {
  key_ = start.link_key;
  rank_ = start.rank;
  std::size_t named = 0;
  for (const protocols::Rank rank : start.direct_predecessors)
    in_[rank].name = start.direct_names.at(named++);
  if (!start.null_messages) inbox_.close_lanes();
  // Each lane holds on to its memory, which among many would grow with the square of their number.
  constexpr std::size_t kMostLanesOut = 16;
  const bool wants_lanes = inbox_.has_lanes() && start.direct_successors.size() <= kMostLanesOut;
  std::vector<Knock> knocks;
  for (const auto& [link, inbox] : start.direct_successors) {
    Knock each{link.peer, inbox.address, start.direct_names.at(named++)};
    if (wants_lanes && inbox.door != 0) each.connection = knock(inbox.door);
    each.connection ? knocks.push_back(std::move(each)) : connect(each);
  }
  if (inbox_.has_lanes()) await_lanes(knocks);
  for (const Knock& each : knocks) connect(each);
}

// All have their start by now, so they answer at once. It stays for those who knock here too, or
// they would wait until its start-up is over.
void Mesh::await_lanes(std::vector<Knock>& knocks) {
  const auto is_settled = [&] {
    while (inbox_.take() || rti_.take()) continue;
    const auto is_end = [](const auto& each) {
      return std::holds_alternative<protocols::End>(each);
    };
    if (rti_.loss || std::ranges::any_of(rti_.messages.elements(), is_end)) return true;
    std::erase_if(knocks, [this](Knock& each) { return enter_lane(each); });
    return knocks.empty() && unheard() == 0;
  };
  const auto prepare = [&](Sleep& sleep) {
    inbox_.prepare(sleep);
    rti_.prepare(sleep);
    for (const Knock& each : knocks) sleep.until_readable(each.connection.get());
  };
  for (const auto until = Clock::now() + kTimeToAnswer; !is_settled() && Clock::now() < until;)
    station_.await(std::chrono::milliseconds(50), is_settled, prepare);
}

// False if the knock has yet to be answered.
bool Mesh::enter_lane(Knock& knock) {
  auto handed = take_over(knock.connection);
  if (!handed) return false;
  if (handed->lane) {
    greet(knock.successor,
          std::make_unique<Dialer>(station_, std::move(knock.connection), std::move(*handed)));
  } else {
    connect(knock);
  }
  return true;
}

void Mesh::connect(const Knock& knock) try {
  greet(knock.successor, std::make_unique<Dialer>(station_, knock.address, holder_for(knock.name)));
} catch (const zmq::error_t& error) {
  throw AddressError("cannot open more than " + std::to_string(out_.size()) +
                     " direct links: " + error.what() + ". Raise the limit with `ulimit -n`");
}

void Mesh::greet(protocols::Rank successor, std::unique_ptr<Dialer> dialer) {
  out_[successor] = std::move(dialer);
  protocols::Parcel greeting;
  greeting.from = rank_;
  greeting.batch.peer = successor;
  send(std::move(greeting));
}

void Mesh::close(protocols::Rank rank) {
  const auto link = out_.extract(rank);
  if (link) std::erase(stuck_, link.mapped().get());
}

void Mesh::send(protocols::Parcel parcel) {
  const auto link = out_.find(parcel.batch.peer);
  if (link == out_.end()) return;  // Its receiver has resigned.
  Dialer& dialer = *link->second;
  parcel.key = key_;
  dialer.send(std::move(parcel));
  if (!dialer.has_unsent() || std::ranges::count(stuck_, &dialer) > 0) return;
  stuck_.push_back(&dialer);
  send_on(dialer);
}

// The receiver may be in the same plight.
void Mesh::send_on(Dialer& dialer) {
  dialer.send_on([this] { inbox_.take(); });
}

bool Mesh::take() {
  bool moved = inbox_.take();
  std::erase_if(stuck_, [&](Dialer* dialer) {
    if (dialer->take()) {
      moved = true;
      send_on(*dialer);
    }
    return !dialer->has_unsent();
  });
  return moved;
}

void Mesh::prepare(Sleep& sleep) {
  inbox_.prepare(sleep);
  for (Dialer* dialer : stuck_) dialer->prepare(sleep);
}

// What is not of this run, or not from the process that it names, is dropped.
void Mesh::arrive(Peer from, protocols::Message&& message) {
  const auto* parcel = std::get_if<protocols::Parcel>(&message);
  const auto link = parcel != nullptr && parcel->key == key_ ? in_.find(parcel->from) : in_.end();
  if (link == in_.end()) return;
  auto& [name, peer] = link->second;
  if (!peer && (!station_.keys || inbox_.holder_of(from) == holder_for(name))) {
    peer = from;
    inbox_.admit(from);
  }
  if (peer == from) parcels.push(std::move(message));
}

void Mesh::take_detour(const protocols::Detour& detour) {
  if (detour.back) {
    const auto link = out_.find(detour.peer);
    if (link != out_.end()) link->second->take_frame(detour.frame);
  } else if (const auto link = in_.find(detour.peer); link != in_.end()) {
    inbox_.take_detour(detour, station_.keys ? holder_for(link->second.name) : "");
  }
}

void Mesh::tend(Span elapsed) {
  inbox_.tend(elapsed);
  for (auto& [rank, link] : out_) {
    Dialer& dialer = *link;
    dialer.tend(elapsed);
    dialer.messages = {};
    if (dialer.loss || dialer.goes_round()) continue;
    // While the RTI is silent too, it is this host that is cut off.
    const Span silence = dialer.line().liveness.silence() - rti_.line().liveness.silence();
    if (silence < kTimeToAnswer) continue;
    dialer.go_round([this, peer = rank](zmq::message_t& frame) {
      rti_.send(protocols::Detour{peer, false, frame.to_string()});
    });
  }
}

std::size_t Mesh::unheard() const {
  return std::ranges::count_if(in_, [](const auto& link) { return !link.second.peer; });
}

}  // namespace tactus::wire
