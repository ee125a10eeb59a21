// The part of a program that checks its promises and hands them to the engine.
#include <fmt/core.h>

#include "federate_sdk/src/program.hpp"

namespace tactus::detail {

using protocols::Ticks;

void Program::give_word(const char* deed, Time time, std::function<void(Ticks)> give) {
  if (!may_act()) return;
  auto act = [this, deed, time, give = std::move(give)] {
    try {
      give(session_.ticks(time));
    } catch (const protocols::TimeError& error) {
      session_.engine().fail(fmt::format("it cannot {}: {}", deed, error.what()));
    }
  };
  if (session_.started()) return act();
  start_up_.emplace_back(std::move(act));
}

void Program::set_lookahead(Time lookahead) {
  give_word("set its lookahead", lookahead, [this](Ticks ticks) {
    const Ticks least = session_.welcome().lookahead;
    if (ticks >= least) return session_.engine().set_lookahead(ticks);
    session_.engine().fail(
        fmt::format("it set its lookahead to {}, which is less than the {} in the file",
                    session_.resolution().text(ticks), session_.resolution().text(least)));
  });
}

void Program::promise(Time time, Promise kind) {
  give_word("make a promise", time, [this, kind](Ticks ticks) {
    session_.engine().promise(ticks, kind == Promise::conditional);
  });
}

void Program::appoint(std::string_view receiver, Time time) {
  give_word("make an appointment", time, [this, receiver = std::string(receiver)](Ticks ticks) {
    if (const auto* with = outputs_.appointee(receiver)) session_.engine().appoint(*with, ticks);
  });
}

}  // namespace tactus::detail
