// A program that rolls back by snapshots of its process. At its first advance it goes on in a
// child, which has no connection and no thread but its own, and tells the Keeper all that it does.
#pragma once

#include <deque>
#include <functional>

#include "federate_sdk/src/fork/holdings.hpp"
#include "federate_sdk/src/fork/keeper.hpp"
#include "federate_sdk/src/fork/line.hpp"
#include "federate_sdk/src/program.hpp"

namespace tactus::detail {

// Before the fork, and once the run is over, it is an ordinary Program.
class ForkedProgram final : public Program {
 public:
  explicit ForkedProgram(Session& session) : Program(session), keeper_(*this, session) {}
  ~ForkedProgram() override;

  bool advance(Until until, const std::optional<Time>& time) override;
  // These two return only once the call stands.
  void resign() override;
  void fail(const std::string& message) override;

  void publish(std::uint32_t output, std::optional<std::string_view> receiver, ValueView value,
               const std::optional<Time>& delay, std::int32_t priority) override;
  void set(std::uint32_t output, ValueView value) override;
  void on_commit(std::function<void()> action, std::size_t bytes) override;
  void set_lookahead(Time lookahead) override;
  void promise(Time time, Promise kind) override;
  void appoint(std::string_view receiver, Time time) override;
  std::uint32_t iteration() const override { return iteration_; }

 private:
  // Throws Error inside an action.
  bool reports() const;
  void split();
  template <class... Parts>
  void end_call(Deed deed, const Parts&... parts);
  bool await_call();
  void load_call();
  void take_snapshot(Line line);
  void perform(std::uint64_t first, std::uint64_t last);

  Keeper keeper_;
  Holdings holdings_;
  Line line_;
  Note deeds_;
  Note order_;  // The events of the call are views of it.
  std::uint32_t iteration_ = 0;
  std::deque<std::function<void()>> actions_;
  std::uint64_t actions_given_ = 0;
  bool is_snapshot_ = false;
  bool has_objected_ = false;  // To what the last call has taken up.
  bool loop_is_gone_ = false;
};

}  // namespace tactus::detail
