#include "federate_sdk/src/fork/forked_program.hpp"

#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

namespace tactus::detail {
namespace {

constexpr const char* kCannot = R"(it cannot use rollback = "fork": it )";

void die_with(pid_t keeper) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != keeper) _exit(1);
}

}  // namespace

ForkedProgram::~ForkedProgram() {
  if (!line_.is_open()) return;
  try {
    loop_is_gone_ = true;
    if (const auto cause = objection_to_leaving(actions_given_ > 0)) {
      end_call(Deed::fail, *cause);
    } else {
      end_call(Deed::resign, true);
    }
    await_call();
  } catch (...) {  // NOLINT(bugprone-empty-catch): the RTI reports why the run has failed.
  }
}

bool ForkedProgram::reports() const {
  may_act();
  return line_.is_open();
}

void ForkedProgram::split() {
  if (const auto objection = holdings_.take_stock(Footprint::now().less(session_.footprint()))) {
    session_.refuse(kCannot + *objection);
  }
  enable_rollback(keeper_);
  if (!start()) return;
  auto [keepers, ours] = Line::open();
  const pid_t keeper = getpid();
  const pid_t child = fork();
  if (child < 0) {
    session_.abandon({ErrorCode::run_failed, std::string("it cannot fork: ") + strerror(errno)});
    return;
  }
  if (child > 0) {
    ours = {};
    keeper_.keep(child, std::move(keepers));
  }
  die_with(keeper);
  session_.let_go();
  keepers = {};
  line_ = std::move(ours);
  holdings_.close_all_others(line_.descriptor());
}

bool ForkedProgram::advance(Until until, const std::optional<Time>& time) {
  if (!session_.started() && !session_.over()) split();
  if (!line_.is_open() || between_calls_) return Program::advance(until, time);
  end_call(Deed::advance, until, time);
  const bool goes_on = await_call();
  session_.throw_if_failed();
  return goes_on;
}

void ForkedProgram::resign() {
  if (resigning_ || !reports()) return Program::resign();
  end_call(Deed::resign, false);
  await_call();
  resigning_ = true;
  session_.throw_if_failed();
}

void ForkedProgram::fail(const std::string& message) {
  if (!line_.is_open()) return Program::fail(message);
  if (between_calls_) throw Error(ErrorCode::run_failed, message);
  end_call(Deed::fail, message);
  await_call();
}

void ForkedProgram::publish(std::uint32_t output, std::optional<std::string_view> receiver,
                            ValueView value, const std::optional<Time>& delay,
                            std::int32_t priority) {
  if (!reports()) return Program::publish(output, receiver, value, delay, priority);
  deeds_.put(Deed::publish, outputs_.name(output), receiver.has_value(), receiver.value_or(""),
             value, delay, priority);
}

void ForkedProgram::set(std::uint32_t output, ValueView value) {
  if (!reports()) return Program::set(output, value);
  deeds_.put(Deed::set, outputs_.name(output), value);
}

void ForkedProgram::on_commit(std::function<void()> action, std::size_t bytes) {
  if (!action || (!reports() && session_.started())) {
    return Program::on_commit(std::move(action), bytes);
  }
  actions_.push_back(std::move(action));
  ++actions_given_;
  if (!line_.is_open()) return keeper_.await_commit(bytes);
  deeds_.put(Deed::on_commit, bytes);
}

void ForkedProgram::set_lookahead(Time lookahead) {
  if (!reports()) return Program::set_lookahead(lookahead);
  deeds_.put(Deed::set_lookahead, lookahead);
}

void ForkedProgram::promise(Time time, Promise kind) {
  if (!reports()) return Program::promise(time, kind);
  deeds_.put(Deed::promise, time, kind);
}

void ForkedProgram::appoint(std::string_view receiver, Time time) {
  if (!reports()) return Program::appoint(receiver, time);
  deeds_.put(Deed::appoint, receiver, time);
}

template <class... Parts>
void ForkedProgram::end_call(Deed deed, const Parts&... parts) {
  const std::uint64_t actions = loop_is_gone_ ? 0 : actions_given_;
  if (const auto objection = holdings_.review(line_.descriptor(), false)) {
    has_objected_ = true;
    deeds_.put(Deed::fail, actions, kCannot + *objection);
  } else {
    deeds_.put(deed, actions, parts...);
  }
  line_.send(std::exchange(deeds_, {}));
  inputs_.clear();
  raised_.clear();
}

// False once the run is over. If the call that has ended is rolled back, it never returns.
bool ForkedProgram::await_call() {
  sigset_t all, usual;
  sigfillset(&all);
  for (;;) {
    Line enclosed;
    auto order = line_.receive(&enclosed);
    if (!order) _exit(1);
    order_ = std::move(*order);
    if (std::exchange(is_snapshot_, false)) {
      holdings_.resume();
      pthread_sigmask(SIG_SETMASK, &usual, nullptr);
    }
    switch (order_.take<Order>()) {
      case Order::call:
        load_call();
        return true;
      case Order::snapshot:
        // A signal to the whole group must not run the program's handler in every sleeping copy.
        pthread_sigmask(SIG_SETMASK, &all, &usual);
        take_snapshot(std::move(enclosed));
        if (!is_snapshot_) pthread_sigmask(SIG_SETMASK, &usual, nullptr);
        break;
      case Order::perform: {
        const auto first = order_.take<std::uint64_t>();
        perform(first, order_.take<std::uint64_t>());
        break;
      }
      case Order::end: {
        line_ = {};
        session_.follow(order_.take<protocols::Tag>());
        if (!order_.take<bool>()) return false;  // Else the run has failed.
        const auto code = order_.take<ErrorCode>();
        const std::string cause(order_.take<std::string_view>());
        session_.abandon({code, cause});
        return false;
      }
    }
  }
}

void ForkedProgram::load_call() {
  session_.follow(order_.take<protocols::Tag>());
  iteration_ = order_.take<std::uint32_t>();
  for (auto left = order_.take<std::size_t>(); left > 0; --left) {
    // Its names are views of the start, which this process has at the same address.
    auto event = order_.take<Event>();
    event.value = order_.take<ValueView>();
    inputs_.adopt(event);
  }
}

// The copy is the keeper's child, so that it outlives this process and the program never sees it.
void ForkedProgram::take_snapshot(Line line) {
  const pid_t keeper = getppid();
  const auto copy = static_cast<pid_t>(
      line.is_open() ? syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0L, 0L, 0L, 0L) : -1);
  if (copy == 0) {
    die_with(keeper);
    is_snapshot_ = true;
    line_ = std::move(line);
    return;
  }
  const pid_t outcome = copy > 0 ? copy : -(line.is_open() ? errno : EMFILE);
  const bool limited = session_.welcome().optimism.memory_limit != 0;
  line_.send(Note().put(outcome, limited ? resident_memory() : std::uint64_t{0}));
}

void ForkedProgram::perform(std::uint64_t first, std::uint64_t last) {
  between_calls_ = true;
  try {
    // Those before `first` were performed by a copy that has since been rolled back.
    while (actions_given_ - actions_.size() < last) {
      if (actions_given_ - actions_.size() >= first) actions_.front()();
      actions_.pop_front();
    }
  } catch (...) {
    constexpr const char* kThrown = "an on_commit action has thrown";
    between_calls_ = false;
    std::exchange(line_, {}).send(Note().put(kThrown));
    session_.abandon({ErrorCode::run_failed, kThrown});
    throw;
  }
  between_calls_ = false;
  const auto objection = holdings_.review(line_.descriptor(), true);
  line_.send(Note().put(objection && !has_objected_ ? kCannot + *objection : ""));
}

}  // namespace tactus::detail
