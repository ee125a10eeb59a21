#include "federate_sdk/src/fork/keeper.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>

namespace tactus::detail {
namespace {

// What a snapshot takes grows unseen, as the program writes to its memory. So each counts for a
// share of what speculation may take, which keeps them to a few dozen.
constexpr std::uint64_t kShares = 128;

int wait_for(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

void end_process(pid_t process) {
  if (process == 0) return;
  kill(process, SIGKILL);
  wait_for(process);
}

// The program's handlers are not meant for this process.
void reset_signals() {
  for (int number = 1; number < SIGRTMIN; ++number) {
    struct sigaction action{};
    if (sigaction(number, nullptr, &action) != 0) continue;
    if (action.sa_handler != SIG_IGN || number == SIGCHLD) std::signal(number, SIG_DFL);
  }
}

}  // namespace

void Keeper::await_commit(std::size_t bytes) {
  program_.Program::on_commit(
      [this] {
        ++due_;
        perform_actions();
      },
      bytes);
}

void Keeper::keep(pid_t process, Line line) {
  reset_signals();
  running_ = {process, std::move(line)};
  try {
    while (serve_call()) begin_call();
  } catch (const Error& error) {
    session_.abandon(error);
    end(error);
  } catch (...) {
    end(Error(ErrorCode::run_failed, "it was interrupted while it waited"));
  }
  end(std::nullopt);
}

// False once the run is over. A call that crashes may yet be rolled back, unless the file asks
// for a restart: as an error, it would end the run once it stood.
bool Keeper::serve_call() {
  std::optional<Note> note = running_.line.receive();
  if (!note) {
    const std::string cause = await_exit() + " before the run was over";
    if (session_.welcome().restarts) throw Error(ErrorCode::run_failed, "the program " + cause);
    program_.Program::fail("it " + cause);
    return program_.Program::advance(Until::event, {});
  }
  for (;;) {
    if (const auto goes_on = carry_out(note->take<Deed>(), *note)) return *goes_on;
  }
}

// The last deed of a call says whether there is another.
std::optional<bool> Keeper::carry_out(Deed deed, Note& note) {
  if (deed >= Deed::advance) {
    running_.actions = note.take<std::uint64_t>();
    perform_actions();
  }
  switch (deed) {
    case Deed::publish: {
      const std::uint32_t output = take_output(note, true);
      const auto directed = note.take<bool>();
      const auto receiver = note.take<std::string_view>();
      const auto value = note.take<ValueView>();
      const auto delay = note.take<std::optional<Time>>();
      program_.Program::publish(output, directed ? std::optional(receiver) : std::nullopt, value,
                                delay, note.take<std::int32_t>());
      break;
    }
    case Deed::set: {
      const std::uint32_t output = take_output(note, false);
      program_.Program::set(output, note.take<ValueView>());
      break;
    }
    case Deed::on_commit:
      await_commit(note.take<std::size_t>());
      break;
    case Deed::set_lookahead:
      program_.Program::set_lookahead(note.take<Time>());
      break;
    case Deed::promise: {
      const auto time = note.take<Time>();
      program_.Program::promise(time, note.take<Promise>());
      break;
    }
    case Deed::appoint: {
      const auto receiver = note.take<std::string_view>();
      program_.Program::appoint(receiver, note.take<Time>());
      break;
    }
    case Deed::advance: {
      const auto until = note.take<Until>();
      return program_.Program::advance(until, note.take<std::optional<Time>>());
    }
    case Deed::resign:
      session_.leaves_implicitly = note.take<bool>();
      program_.Program::resign();
      return program_.Program::advance(Until::event, {});
    case Deed::fail:
      program_.Program::fail(std::string(note.take<std::string_view>()));
      return program_.Program::advance(Until::event, {});
  }
  return std::nullopt;
}

// By name, since the copies may declare late outputs in different orders.
std::uint32_t Keeper::take_output(Note& note, bool topic) {
  return program_.declare_output(note.take<std::string_view>(), {}, topic);
}

void Keeper::begin_call() {
  session_.leaves_implicitly = false;
  const std::vector<Event>& events = program_.inputs().events();
  Note note;
  note.put(Order::call, program_.tag(), program_.Program::iteration(), events.size());
  for (const Event& event : events) note.put(event, event.value);
  running_.line.send(note);
}

// A copy that has just woken gets the later actions again as it coasts.
void Keeper::perform_actions() {
  const std::uint64_t last = std::min(due_, running_.actions);
  if (last <= performed_) return;
  Note answer = ask(Note().put(Order::perform, std::exchange(performed_, last), last));
  const auto failure = answer.take<std::string_view>();
  if (!failure.empty()) throw Error(ErrorCode::run_failed, std::string(failure));
}

Note Keeper::ask(const Note& order, const Line* enclosed) {
  running_.line.send(order, enclosed);
  if (auto answer = running_.line.receive()) return std::move(*answer);
  throw Error(ErrorCode::run_failed, fmt::format("the program {} between calls", await_exit()));
}

protocols::Snapshot Keeper::save(protocols::ActorIndex) {
  auto [ours, theirs] = Line::open();
  Note answer = ask(Note().put(Order::snapshot), &theirs);
  const auto process = answer.take<pid_t>();
  if (process < 0) {
    throw Error(ErrorCode::run_failed,
                std::string("no snapshot can be taken: ") + std::strerror(-process));
  }
  sleeping_[next_handle_] = {process, std::move(ours), running_.actions};
  const std::uint64_t limit = session_.welcome().optimism.memory_limit;
  const auto resident = answer.take<std::uint64_t>();
  return {next_handle_++,
          limit == 0 ? kRoomWithoutLimit / kShares : std::max(resident, limit / kShares)};
}

void Keeper::restore(protocols::ActorIndex, protocols::Snapshot snapshot) {
  end_process(running_.process);
  running_ = std::move(sleeping_.extract(snapshot.handle).mapped());
  exit_status_ = 0;
}

void Keeper::discard(protocols::ActorIndex, protocols::Snapshot snapshot) {
  end_process(sleeping_.extract(snapshot.handle).mapped().process);
}

std::string Keeper::await_exit() {
  if (running_.process != 0) exit_status_ = wait_for(running_.process);
  running_ = {};
  if (WIFEXITED(exit_status_)) {
    return fmt::format("exited with status {}", WEXITSTATUS(exit_status_));
  }
  return fmt::format("was ended by signal {} ({})", WTERMSIG(exit_status_),
                     strsignal(WTERMSIG(exit_status_)));
}

void Keeper::end(const std::optional<Error>& failure) {
  for (const auto& [handle, copy] : sleeping_) end_process(copy.process);
  if (running_.process == 0 && failure) fmt::print(stderr, "{}\n", failure->what());
  Note order;
  order.put(Order::end, program_.tag(), failure.has_value());
  if (failure) order.put(failure->code(), failure->what());
  running_.line.send(order);
  await_exit();
  if (due_ > performed_ && !failure) {
    fmt::print(stderr, "{} on_commit actions were lost with the program\n", due_ - performed_);
    if (exit_status_ == 0) _exit(1);
  }
  if (WIFSIGNALED(exit_status_)) {
    const rlimit no_core{};  // It would replace the program's.
    setrlimit(RLIMIT_CORE, &no_core);
    std::raise(WTERMSIG(exit_status_));
  }
  _exit(WIFEXITED(exit_status_) ? WEXITSTATUS(exit_status_) : 1);
}

}  // namespace tactus::detail
