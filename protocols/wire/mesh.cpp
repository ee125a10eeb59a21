#include "protocols/wire/mesh.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "protocols/wire/address.hpp"

namespace tactus::wire {
namespace {

// If the other process is lost altogether, the RTI's word of it should come first.
constexpr Span kTimeForTheRti{3};

}  // namespace

Mesh::Mesh(Station& station, const std::string& rti)
    : station_(station),
      inbox_(station, false, [this](Arrival arrival) { arrive(std::move(arrival)); }),
      address_(inbox_.socket().bind(address_beside(rti))) {}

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
void Mesh::arrive(Arrival arrival) {
  const auto* parcel =
      arrival.message ? std::get_if<protocols::Parcel>(&*arrival.message) : nullptr;
  const auto link = parcel != nullptr && parcel->key == key_ ? in_.find(parcel->from) : in_.end();
  if (link == in_.end()) return;
  auto& [name, peer] = link->second;
  if (!peer && (!station_.keys || inbox_.holder_of(arrival.peer) == holder_for(name))) {
    peer = arrival.peer;
    inbox_.admit(arrival.peer);
  }
  if (peer == arrival.peer) parcels.push_back(std::move(*arrival.message));
}

// Only the sender knows whether a silent link holds anything up.
void Mesh::tend(Span elapsed) {
  inbox_.tend(elapsed);
  const Rhythm rhythm = station_.rhythm;
  for (auto& [rank, link] : out_) {
    Dialer& dialer = *link.dialer;
    dialer.tend(elapsed);
    dialer.messages.clear();
    if (rhythm.is_endless() || dialer.loss || dialer.line().unacknowledged() == 0) continue;
    if (dialer.line().liveness.silence() < rhythm.timeout + kTimeForTheRti) continue;
    failure = fmt::format(
        R"(the direct link to federate "{}" at {} has been silent for the heartbeat_timeout of {} s)",
        link.name, dialer.address(), rhythm.timeout.count());
  }
}

std::size_t Mesh::unheard() const {
  return std::ranges::count_if(in_, [](const auto& link) { return !link.second.peer; });
}

}  // namespace tactus::wire
