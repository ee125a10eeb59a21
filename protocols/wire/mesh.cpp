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
      address_(inbox_.socket().bind(address_beside(rti.address()))) {
  inbox_.carry_back = [this](protocols::Detour detour) { rti_.send(std::move(detour)); };
}

Mesh::~Mesh() {
  try {
    if (station_.can_drop) inbox_.socket().raw().set(zmq::sockopt::linger, 100);
    inbox_.close_all();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the RTI tells them too.
  }
}

void Mesh::open(const protocols::Start& start) {
  key_ = start.link_key;
  std::size_t named = 0;
  for (const protocols::Rank rank : start.direct_predecessors)
    in_[rank].name = start.direct_names.at(named++);
  for (const auto& [link, address] : start.direct_successors) {
    const std::string& name = start.direct_names.at(named++);
    try {
      out_[link.peer] = {name, std::make_unique<Dialer>(station_, address, holder_for(name))};
    } catch (const zmq::error_t& error) {
      throw AddressError("cannot open " + std::to_string(start.direct_successors.size()) +
                         " direct links: " + error.what() + ". Raise the limit with `ulimit -n`");
    }
    protocols::Parcel greeting;
    greeting.from = start.rank;
    greeting.batch.peer = link.peer;
    send(std::move(greeting));
  }
}

void Mesh::send(protocols::Parcel parcel) {
  const auto link = out_.find(parcel.batch.peer);
  if (link == out_.end()) return;  // Its receiver has resigned.
  parcel.key = key_;
  link->second.dialer->send(std::move(parcel));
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

void Mesh::take(const protocols::Detour& detour) {
  if (detour.back) {
    const auto link = out_.find(detour.peer);
    if (link != out_.end()) link->second.dialer->take_frame(detour.frame);
  } else if (const auto link = in_.find(detour.peer); link != in_.end()) {
    inbox_.take_detour(detour, station_.keys ? holder_for(link->second.name) : "");
  }
}

void Mesh::tend(Span elapsed) {
  inbox_.tend(elapsed);
  for (auto& [rank, link] : out_) {
    Dialer& dialer = *link.dialer;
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
