// What the HLA services at the RTI put out: acts for federates, saves, and news for a run's result.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/hla/rti/world.hpp"

namespace tactus::protocols::hla {

class Post {
 public:
  using Mail = std::map<Connection, std::vector<Act>>;

  // The callbacks of one connection, by weight.
  struct Load {
    std::uint64_t sent = 0;
    std::uint64_t taken = 0;
    std::uint64_t last = 0;        // Of the one that was last sent or kept.
    std::set<Connection> crowded;  // Those that had many waiting when its own calls added more.

    std::uint64_t unread() const { return sent - taken; }
  };

  void send(Connection to, Act&& act) {
    if (is_callback(act.verb)) {
      Load& load = loads_[to];
      load.sent += load.last = weight(act);
      if (load.unread() > kMany) note_crowding(to);
    }
    mail_[to].push_back(std::move(act));
  }
  // Counts a message that the member is to get later.
  void keep(Member& to, const Act& message) {
    to.kept += weight(message);
    if (to.kept <= kMany) return;
    loads_[to.connection].last = weight(message);
    note_crowding(to.connection);
  }
  void send(Member& to, Act act) {
    if (to.paused() && !passes_a_save(act.verb)) return to.parked.push_back(std::move(act));
    if (to.ledger.traced && is_callback(act.verb) && !act.has(kSilent))
      to.ledger.unreported.push_back(act);
    send(to.connection, std::move(act));
  }
  void send_all(World& world, const Act& act) {
    for (auto& [handle, member] : world.members) send(member, act);
  }

  Mail take() { return std::exchange(mail_, {}); }

  // Whose call is being performed, if anybody's.
  void attribute_to(std::optional<Connection> caller) { caller_ = caller; }
  Load& load(Connection connection) { return loads_[connection]; }
  void forget(Connection connection) { loads_.erase(connection); }

 private:
  static constexpr std::uint64_t kMany = std::uint64_t{128} << 10;

  void note_crowding(Connection to) {
    if (caller_ && caller_ != to) loads_[*caller_].crowded.insert(to);
  }

  Mail mail_;
  std::map<Connection, Load> loads_;
  std::optional<Connection> caller_;
};

// Where saves are kept. Both throw std::runtime_error if they cannot.
class Archive {
 public:
  virtual ~Archive() = default;
  virtual void store(const std::string& execution, const std::string& label,
                     std::string_view bytes) = 0;
  virtual std::string load(const std::string& execution, const std::string& label) = 0;
};

// Follows an execution. This one does nothing with what it is told.
class Witness {
 public:
  virtual ~Witness() = default;
  // An update, an interaction or a removal, as its callback, but not the removals of a
  // resignation. `object` is null for an interaction.
  virtual void sent(const Member& /*sender*/, const Act& /*message*/, const Object* /*object*/) {}
  // Whether `sent` is to be called for updates, which has a cost.
  virtual bool follows_updates() const { return false; }
  virtual void retracted(const Member& /*sender*/, std::uint64_t /*serial*/) {}
  // `time` is the message's if it came in timestamp order, and else the receiver's.
  virtual void delivered(const Member& /*receiver*/, const Act& /*message*/, Ticks /*time*/) {}
  virtual void granted(const Member& /*member*/) {}
  // The member has done or met something that makes the run depend on the wall clock.
  virtual void unrepeatable(const Member& /*member*/, const char* /*cause*/) {}
  // A federate has been made to resign, since it sent more than can be held.
  virtual void overflowed(const Member& /*sender*/, const std::string& /*why*/) {}
  // For the RTI's log.
  virtual void remark(const std::string& /*text*/) {}
};

struct Surroundings {
  Post& post;
  Archive& archive;
  Witness& witness;
};

}  // namespace tactus::protocols::hla
