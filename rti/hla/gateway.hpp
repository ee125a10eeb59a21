// An HLA execution as one member of a run. It follows the execution as its witness, reports to the
// coordinator as any federate does, and lets HLA time go only as far as it is permitted.
#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "protocols/hla/rti/host.hpp"
#include "protocols/messages/message.hpp"
#include "rti/federation/federation.hpp"
#include "rti/hla/translator.hpp"

namespace tactus::rti {

// While HLA federates are at time T, its own next tag is the one just before T's first. So what
// they send for T reaches native federates at T, and the stop condition waits for all of T.
class Gateway : public protocols::hla::Witness {
 public:
  Gateway(const Federation& federation, protocols::hla::Archive& archive);

  protocols::hla::Host& host() { return host_; }
  const protocols::Declaration& declaration() const { return translator_.declaration(); }
  bool started() const { return started_; }

  // All that the RTI sends to a member. Throws Mistake.
  void take(const protocols::Message& message);
  // Before the host settles.
  void set_limit();
  // After that: what it has to tell the RTI, if anything. `finished` if no HLA program is left.
  std::optional<protocols::Message> report(bool finished);

  // The HLA federates that have the least time and have not asked to advance. Of those, only the
  // ones that take part in time, if any do.
  std::vector<const protocols::hla::Member*> laggards();
  // Who has sent more than can be held, and the message for it.
  const auto& overflow() const { return overflow_; }
  // A warning, if one of them waits for a time that is too large for the run.
  std::optional<std::string> overreach();
  const std::set<std::string>& doubts() const { return doubts_; }

  void sent(const protocols::hla::Member& sender, const protocols::hla::Act& message,
            const protocols::hla::Object* object) override;
  bool follows_updates() const override { return translator_.wants_updates(); }
  void retracted(const protocols::hla::Member& sender, std::uint64_t serial) override;
  void delivered(const protocols::hla::Member& receiver, const protocols::hla::Act& message,
                 protocols::Ticks time) override;
  void granted(const protocols::hla::Member& member) override { instant_at(member.clock.time); }
  void unrepeatable(const protocols::hla::Member& member, const char* cause) override;
  void overflowed(const protocols::hla::Member& sender, const std::string& why) override {
    overflow_.emplace(sender.connection, why);
  }

 private:
  using Clock = std::chrono::steady_clock;
  using Ticks = protocols::Ticks;

  struct Deed {
    std::string sender;
    std::uint64_t serial = 0;
    Translation translation;
  };
  // What has happened at one time of the run, and waits until no more can.
  struct Instant {
    std::vector<Deed> deeds;
    protocols::Tally tally;
  };

  Ticks run_time_of(Ticks time);
  bool rests() const { return backlog_bytes_ > start_.backlog; }
  Ticks middle_of_backlog() const;
  void relieve(protocols::hla::Execution& execution);
  Ticks drift(const protocols::hla::World& world);
  Instant& instant_at(Ticks time);
  void commit(Ticks time, Instant instant, protocols::Request& request);
  void send(const Translation::Event& event, Ticks time, protocols::Request& request);
  std::uint64_t hash_of(const protocols::hla::Member& receiver, const protocols::hla::Act& message);

  const Federation& federation_;
  protocols::hla::Host host_;
  Translator translator_;
  protocols::Start start_;
  bool started_ = false;

  std::map<Ticks, Instant> instants_;
  std::pair<Ticks, Ticks> converted_{protocols::kBeforeTime, {}};  // The last time, in both forms.
  Ticks next_;
  Clock::time_point moved_at_ = Clock::now();
  // Since when, by both clocks, no federate has taken part in time.
  std::optional<std::pair<Clock::time_point, Ticks>> adrift_;
  protocols::Tag horizon_ = protocols::kStartUp;
  std::optional<protocols::Tag> limit_set_for_;
  Ticks limit_{};  // In HLA time.
  std::uint64_t grants_seen_ = 0;
  bool owes_request_ = true;
  bool resigned_ = false;
  bool ended_ = false;
  bool has_left_ = false;

  // The bytes that it has sent to native federates, in each instant that is not yet decided.
  std::deque<std::pair<Ticks, std::uint64_t>> backlog_;
  std::uint64_t backlog_bytes_ = 0;
  bool rested_ = false;  // As of its last request.
  std::optional<std::pair<protocols::hla::Connection, std::string>> overflow_;

  protocols::Request last_;  // Its running counts.
  std::uint64_t sequence_ = 0;
  std::deque<protocols::Subtotal> subtotals_{{protocols::kBeforeTime, {}}};
  std::map<std::string, std::uint64_t> positions_;  // By receiver.
  std::set<std::string> doubts_;
  std::set<std::pair<protocols::hla::Handle, const char*>> doubted_;
};

}  // namespace tactus::rti
