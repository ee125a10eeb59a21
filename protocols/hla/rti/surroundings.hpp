// What the HLA services at the RTI put out: acts for federates, saves, and news for a run's result.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "protocols/hla/rti/world.hpp"

namespace tactus::protocols::hla {

class Post {
 public:
  using Mail = std::map<Connection, std::vector<Act>>;

  void send(Connection to, Act&& act) { mail_[to].push_back(std::move(act)); }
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

 private:
  Mail mail_;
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
  // For the RTI's log.
  virtual void remark(const std::string& /*text*/) {}
};

struct Surroundings {
  Post& post;
  Archive& archive;
  Witness& witness;
};

}  // namespace tactus::protocols::hla
