// The RTI's end of the wire. It sees messages and peers, not sockets.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "protocols/messages/message.hpp"
#include "protocols/wire/keys.hpp"
#include "protocols/wire/liveness.hpp"

namespace tactus::wire {

// One client, however often its connection drops and comes back.
enum class Peer : std::uint32_t {};

struct Arrival {
  Peer peer{};
  std::optional<protocols::Message> message;
  std::string defect;  // Why there is no message.
};

struct ServerOptions {
  // Peers on this host that want it go on through shared memory, once they have said hello.
  bool lanes = false;

  // These count only over tcp.
  double heartbeat_timeout = kUsualHeartbeatTimeout.count();  // Seconds; 0 for never.
  std::optional<Keys> keys{};
  // Told, now and then and by any thread, that connections fail for their keys.
  std::function<void(const std::string&)> remark{};
};

class Server {
 public:
  // Throws AddressError. An ipc address admits only this user's processes.
  explicit Server(const std::string& address, ServerOptions options = {});
  // Takes up to two seconds to hand over what has been sent.
  ~Server();

  // With the port that was chosen.
  const std::string& address() const;
  // How many peers have gone on through shared memory.
  std::uint64_t lanes_taken();
  // The time for which `receive` has had nothing to do.
  double seconds_waited() const;

  // A peer within this process: `send` calls the function, and nothing is received from it.
  Peer add_local(std::function<void(const protocols::Message&)> receiver);

  // None if nothing comes in time, or a signal comes first. A peer may send only a little until it
  // has been answered, and nothing after a first answer that is a refusal.
  std::optional<Arrival> receive(std::chrono::milliseconds patience);

  // Never blocks or drops. False if the peer is lost for good; all that came from it has been
  // received by then. Throws TooLarge.
  bool send(Peer peer, const protocols::Message& message);
  // The same answer, with no message.
  bool probe(Peer peer);
  // Whether its connection works right now. One that does not may yet come back.
  bool is_up(Peer peer);
  // What a lost peer did, as the rest of a sentence.
  std::string cause_of_loss(Peer peer);

  // Why the peer's key does not let it speak for this federate or process. None without keys.
  std::optional<std::string> objection_to_name(Peer peer, const std::string& name);
  // The same for one that would observe and steer the run, which takes the RTI's own key.
  std::optional<std::string> objection_to_observer(Peer peer);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tactus::wire
