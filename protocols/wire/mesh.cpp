#include "protocols/wire/mesh.hpp"

#include <algorithm>

#include "protocols/wire/address.hpp"

namespace tactus::wire {

Mesh::Mesh(zmq::context_t& context, const std::string& rti)
    : context_(context), inbox_(context, zmq::socket_type::pull) {
  address_ = inbox_.bind(address_beside(rti));
}

void Mesh::open(const protocols::Start& start) {
  key_ = start.link_key;
  for (const protocols::Rank rank : start.direct_predecessors) received_[rank] = 0;
  for (const auto& [link, address] : start.direct_successors) {
    auto& socket = out_[link.peer].socket;
    try {
      socket = std::make_unique<Socket>(context_, zmq::socket_type::push);
    } catch (const zmq::error_t& error) {
      throw AddressError("cannot open " + std::to_string(start.direct_successors.size()) +
                         " direct links: " + error.what() + ". Raise the limit with `ulimit -n`");
    }
    socket->connect(address);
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
  // The inbox's codec serves all, so that a link costs no buffers.
  zmq::message_t frame = inbox_.encode(++link->second.sent, std::move(parcel));
  link->second.socket->send(frame);
}

std::optional<protocols::Parcel> Mesh::receive() {
  zmq::message_t frame;
  if (!inbox_.receive(frame, {})) return std::nullopt;
  Numbered numbered;
  try {
    numbered = inbox_.decode(frame);
  } catch (const Malformed&) {
    return std::nullopt;
  }
  auto* parcel = std::get_if<protocols::Parcel>(&numbered.message);
  if (parcel == nullptr || parcel->key != key_) return std::nullopt;
  const auto link = received_.find(parcel->from);
  if (link == received_.end() || numbered.sequence != ++link->second) {
    throw Malformed("a direct link to " + address_ + " broke, and has lost events");
  }
  return std::move(*parcel);
}

std::size_t Mesh::unheard() const {
  return std::ranges::count_if(received_, [](const auto& link) { return link.second == 0; });
}

}  // namespace tactus::wire
