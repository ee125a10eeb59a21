// The end of many lines that listens: the RTI's, or a federate's inbox for direct links. Only this
// folder includes it.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <functional>
#include <memory>
#include <string>

#include "protocols/wire/lanes/hub.hpp"
#include "protocols/wire/line.hpp"
#include "protocols/wire/server.hpp"
#include "protocols/wire/socket.hpp"

namespace tactus::wire {

// A peer is a stranger until it is admitted, and may then cost only so much memory and time.
class Listener {
 public:
  // It takes the parts of an Arrival.
  using Arrive = std::function<void(Peer, std::optional<protocols::Message>&&, const std::string&)>;

  // `arrive` is called with the station's mutex held, by whichever thread takes the frame. A
  // listener that does not judge keeps an admitted peer until that one says that it has closed.
  Listener(Station& station, bool judges, Arrive arrive);

  Socket& socket() { return socket_; }
  Peer new_peer() { return static_cast<Peer>(peers_made_++); }

  // From now on the RTI offers a lane to each Hello that wants one, and an inbox gives one to
  // whoever knocks. Returns the door, or 0 if the system refuses.
  std::uint64_t open_lanes();
  // Only while none is taken.
  void close_lanes() { hub_.reset(); }
  bool has_lanes() const { return hub_ != nullptr; }
  // The peers that have taken one so far.
  std::uint64_t lanes_taken() const { return lanes_taken_; }

  // Takes some frames. False if nothing had come.
  bool take();
  void prepare(Sleep& sleep);
  void tend(Span elapsed);

  // A frame that has come by way of the RTI, from a process with the key of `holder`. Answers go to
  // `carry_back`.
  void take_detour(const protocols::Detour& detour, const std::string& holder);
  std::function<void(protocols::Detour)> carry_back;

  void admit(Peer peer);
  // These are as those of Server. Any message but a refusal admits the peer.
  bool send(Peer peer, const protocols::Message& message);
  bool probe(Peer peer);
  bool is_up(Peer peer);
  bool fell_silent(Peer peer) const;
  std::string holder_of(Peer peer) const;

  // Whether a peer that can be reached has yet to acknowledge something.
  bool is_owed() const;
  // The same for one that is cut off, and will try a new connection.
  bool is_owed_from_afar() const;
  void close_all();

 private:
  enum class Stage : std::uint8_t { stranger, refused, admitted, lost };

  struct Caller {
    Peer peer{};
    std::uint64_t session = 0;
    std::string holder;
    Line line;
    std::string route{};  // ZeroMQ's name for its latest connection; empty once that has closed.
    std::optional<protocols::Rank> detour{};  // Set while it comes by way of the RTI.
    std::optional<Slot> lane{};
    bool was_offered_lane = false;
    Stage stage = Stage::stranger;
    std::size_t bytes = 0;  // That it has sent.
    Span age{0};            // Since it was refused or lost.
    bool fell_silent = false;

    bool is_owed() const { return stage == Stage::admitted && line.unacknowledged() > 0; }
  };

  // How a frame has come.
  struct Way {
    std::string_view route;
    absl::FunctionRef<std::string()> holder;
    std::optional<protocols::Rank> detour{};
    std::optional<Slot> lane{};
  };

  auto put(Caller& caller) {
    return [this, &caller](zmq::message_t& frame) { put(caller, frame); };
  }
  void put(Caller& caller, zmq::message_t& frame);
  Caller* find(Peer peer) const;
  Caller* add_caller(std::uint64_t session, std::string holder);
  bool take_from_socket();
  void take(const Way& way, std::string_view bytes, bool is_one_frame);
  Caller* identify(const Way& way, const Header& header);
  Caller* identify_on(Slot lane, const Header& header);
  bool offers_lane(Caller& caller, const protocols::Message& message);
  void take(Caller& caller, Frame& frame, std::size_t bytes);
  void unroute(Caller& caller);
  void lose(Caller& caller);
  bool tend(Caller& caller, Span elapsed);
  void forget(Caller& caller);

  Station& station_;
  bool judges_;
  Arrive arrive_;
  Socket socket_;
  std::uint64_t session_ = new_session();
  std::uint32_t peers_made_ = 0;
  absl::flat_hash_map<Peer, std::unique_ptr<Caller>> callers_;
  absl::flat_hash_map<std::string, Caller*> by_route_;
  absl::flat_hash_map<std::uint64_t, Caller*> by_session_;
  std::unique_ptr<Hub> hub_;
  absl::flat_hash_map<Slot, Caller*> by_lane_;
  Clock::time_point next_look_at_sockets_;
  std::uint64_t lanes_taken_ = 0;
};

}  // namespace tactus::wire
