// Makes a federate that sends wait for those that are slow to take its messages, by putting off the
// answer to one of its calls. Its mirror asks for an answer at least once in so many bytes.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "protocols/hla/rti/surroundings.hpp"
#include "protocols/messages/holding.hpp"

namespace tactus::protocols::hla {

// The standard lets a federate send any amount, so a receiver may in turn be waiting for its
// sender. Where that is known, the sender goes on. Where it may be so, since the receiver stands
// still, the sender gets more and more room. Both end at the receiver's limit.
class Flow {
 public:
  struct Verdict {
    bool goes_on = true;
    std::string overflow{};  // Why it can neither go on nor wait.
  };

  explicit Flow(Post& post) : post_(post) {}

  void set_limit(Connection receiver, std::uint64_t bytes) { receivers_[receiver].limit = bytes; }
  void forget(Connection connection);

  // To a call that has been performed. It goes out at once, unless it must wait its turn.
  void answer(Connection to, Verb call, Act answer);
  std::vector<Connection> waiting() const;
  Verdict judge(const World& world, const Member& sender, Seconds now);
  void release(Connection sender);
  // Makes the answer that was put off first a violation.
  void refuse(Connection sender, const std::string& why);
  // As of the last `judge`.
  std::optional<Connection> awaited_by(Connection sender) const;

 private:
  struct Sender {
    std::vector<Act> answers;
    std::optional<Connection> awaited;
  };
  struct Receiver {
    std::uint64_t limit = most_held(0);
    // What it had done when it was first seen to stand still.
    std::optional<std::pair<std::uint64_t, Ticks>> done;
    Seconds still_since = 0;
  };

  Seconds standstill(const Member& receiver, Seconds now);
  bool leads_back(Connection from, Connection to) const;

  Post& post_;
  std::map<Connection, Sender> senders_;  // Those that wait.
  std::map<Connection, Receiver> receivers_;
};

}  // namespace tactus::protocols::hla
