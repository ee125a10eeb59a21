#include "federate_sdk/src/session.hpp"

#include <fmt/core.h>

#include "federate_sdk/src/environment.hpp"

namespace tactus::detail {
namespace {

using protocols::Message;
using protocols::Ticks;

std::string setting(const std::string& given, const char* variable) {
  std::string value = given.empty() ? environment(variable) : given;
  if (value.empty()) {
    throw Error(
        ErrorCode::usage,
        fmt::format("{} is not set. Start this federate with `tactus run` or `tactus join`, "
                    "or set TACTUS_RTI and TACTUS_FEDERATE",
                    variable));
  }
  return value;
}

double join_timeout(const JoinOptions& options) {
  try {
    return options.timeout ? *options.timeout : join_timeout_or(10);
  } catch (const protocols::TimeError& error) {
    throw Error(ErrorCode::usage, error.what());
  }
}

}  // namespace

Session::Session(const JoinOptions& options)
    : join_timeout_(join_timeout(options)), while_waiting_(options.while_waiting) {
  const std::string address = setting(options.rti, "TACTUS_RTI");
  protocols::Hello hello = hello_to(address);
  hello.names = {setting(options.federate, "TACTUS_FEDERATE")};
  const Footprint before = Footprint::now();
  log_times_.open();
  talking([&] {
    client_.emplace(address, keys_for(hello)).send(hello);
    std::optional<Message> answer;
    while (!(answer = client_->receive(kPatience))) {
      keep_waiting();
      client_->expect_answer_within(join_timeout_);
    }
    if (const auto* refusal = std::get_if<protocols::Refusal>(&*answer)) {
      return abandon({ErrorCode::refused, fmt::format(R"(the RTI at {} refuses "{}": {})", address,
                                                      hello.names.front(), refusal->reason)});
    }
    protocols::check(std::holds_alternative<protocols::Welcome>(*answer), "hello is answered");
    welcome_ = std::get<protocols::Welcome>(std::move(*answer));
  });
  if (client_->has_lane()) pacer_ = protocols::Pacer(protocols::Pacer::kThroughSharedMemory);
  if (welcome_.forks) footprint_ = Footprint::now().less(before);
  resolution_ = protocols::Resolution(welcome_.tick);
  parameters_.emplace("parameter", welcome_, welcome_.parameters);
  options_.emplace("option", welcome_, welcome_.options);
}

Ticks Session::exact_ticks(const Time& time) const {
  if (time.form_ == Time::Form::fraction) {
    return resolution_.ticks(time.count_, time.numerator_, time.denominator_);
  }
  if (time.count_ < 0 || Ticks{time.count_} == protocols::kEndOfTime) {
    throw protocols::TimeError(fmt::format("{} ticks is not a time", time.count_));
  }
  return Ticks{time.count_};
}

void Session::refuse(const std::string& cause) {
  complain(fmt::format(R"({}: federate "{}": {})", welcome_.origin, welcome_.federate, cause));
}

void Session::complain(const std::string& message) {
  try {
    if (!over()) client_->send(protocols::Complaint{message});
    // The RTI's answer shows that the complaint has left.
    while (!over() && !std::holds_alternative<protocols::End>(await_message())) {
    }
  } catch (const wire::Disconnected&) {  // NOLINT(bugprone-empty-catch)
    // The complaint matters more.
  }
  abandon({ErrorCode::parameter, message});
  throw Error(ErrorCode::parameter, message);
}

bool Session::start(protocols::Declaration declaration,
                    const std::vector<protocols::Placement>& placements,
                    protocols::StateStore* store) {
  if (welcome_.function) {
    complain(fmt::format(
        R"({}: "{}" is a [[function]], but its program is a federate. Write it with tactus::Function)",
        welcome_.origin, welcome_.federate));
  }
  if (welcome_.forks && !placements.empty()) {
    refuse(R"(rollback = "fork" is for programs. Entities roll back by being copied)");
  }
  return declare(std::move(declaration), placements, store);
}

bool Session::start_as_worker() {
  if (!welcome_.function) {
    complain(fmt::format(
        R"({}: "{}" is a [[federate]], but its program is a function. Put it under [[function]])",
        welcome_.origin, welcome_.federate));
  }
  return declare({}, {}, nullptr);
}

bool Session::declare(protocols::Declaration declaration,
                      const std::vector<protocols::Placement>& placements,
                      protocols::StateStore* store) {
  throw_if_failed();
  for (const Settings* settings : {&parameters(), &options()}) {
    if (const auto mistake = settings->first_unread()) complain(*mistake);
  }
  talking([&] {
    if (welcome_.direct) declaration.inbox = client_->open_inbox();
    declaration.resident = resident_memory();
    declaration.can_checkpoint = archive_ != nullptr;
    client_->send(declaration);
    Message answer = await_message();
    auto* start = std::get_if<protocols::Start>(&answer);
    if (start == nullptr) return take(std::move(answer));
    if (welcome_.direct) client_->open_links(*start);
    engine_.emplace(welcome_, protocols::Directory(welcome_, std::move(*start), placements), store);
  });
  return !over();
}

void Session::abandon(const Error& why) {
  if (!failure_) failure_ = why;
  client_.reset();
}

void Session::let_go() {
  last_tag_ = tag();
  client_->forget();
  client_.reset();
  log_times_ = {};  // Its descriptors must go before the program can reuse their numbers.
}

void Session::throw_if_failed() const {
  if (failure_) throw Error(*failure_);
}

}  // namespace tactus::detail
