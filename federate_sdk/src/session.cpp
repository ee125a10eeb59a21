#include "federate_sdk/src/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "federate_sdk/src/values.hpp"
#include "protocols/check.hpp"
#include "protocols/spelling.hpp"
#include "protocols/wire/address.hpp"

namespace tactus::detail {
namespace {

using namespace std::chrono_literals;
using protocols::Message;
using protocols::Ticks;

// How long a wait lasts before the connection is checked.
constexpr auto kPatience = 100ms;
// How long a federate waits for a null message before it tells the RTI.
constexpr auto kPatienceWithPeers = 2ms;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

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
  const std::string text = environment("TACTUS_JOIN_TIMEOUT");
  if (options.timeout || text.empty()) return options.timeout.value_or(10);
  try {
    return protocols::Decimal::parse(text).seconds();
  } catch (const protocols::TimeError& error) {
    throw Error(ErrorCode::usage, std::string("TACTUS_JOIN_TIMEOUT: ") + error.what());
  }
}

}  // namespace

// Whatever goes wrong while talking ends the session, and comes out as an Error.
template <class Talk>
void Session::talking(Talk talk) {
  try {
    talk();
  } catch (const wire::Disconnected& error) {
    abandon({ErrorCode::connection, error.what()});
  } catch (const wire::AddressError& error) {
    abandon({ErrorCode::connection, error.what()});
  } catch (const protocols::BrokenInvariant& error) {
    abandon({ErrorCode::run_failed, error.what()});
  }
  throw_if_failed();
}

Session::Session(const JoinOptions& options) : join_timeout_(join_timeout(options)) {
  const std::string address = setting(options.rti, "TACTUS_RTI");
  protocols::Hello hello;
  hello.names = {setting(options.federate, "TACTUS_FEDERATE")};
  if (address == environment("TACTUS_RTI")) {
    hello.federation = environment("TACTUS_FEDERATION");
    hello.token = environment("TACTUS_TOKEN");
  }
  talking([&] {
    client_.emplace(address).send(hello);
    std::optional<Message> answer;
    while (!(answer = client_->receive(kPatience))) client_->expect_answer_within(join_timeout_);
    if (const auto* refusal = std::get_if<protocols::Refusal>(&*answer)) {
      return abandon({ErrorCode::refused, fmt::format(R"(the RTI at {} refuses "{}": {})", address,
                                                      hello.names.front(), refusal->reason)});
    }
    protocols::check(std::holds_alternative<protocols::Welcome>(*answer), "hello is answered");
    welcome_ = std::get<protocols::Welcome>(std::move(*answer));
  });
  resolution_ = protocols::Resolution(welcome_.tick);
  for (const auto& parameter : welcome_.parameters) {
    parameters_.emplace_back(to_view(parameter.value.view()));
  }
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

const Value* Session::read_parameter(std::string_view name) {
  if (std::ranges::find(parameters_asked_for_, name) == parameters_asked_for_.end()) {
    parameters_asked_for_.emplace_back(name);
  }
  const auto found = std::ranges::find(welcome_.parameters, name, &protocols::Parameter::name);
  return found == welcome_.parameters.end() ? nullptr
                                            : &parameters_[found - welcome_.parameters.begin()];
}

void Session::reject_parameter(std::string_view name, const std::string& cause) {
  std::string origin = welcome_.origin;
  std::string hint;
  for (const auto& parameter : welcome_.parameters) {
    if (parameter.name == name) {
      origin = parameter.origin;
      hint.clear();
      break;
    }
    if (protocols::looks_like(parameter.name, name)) {
      hint = fmt::format(R"(. Is "{}" at {} meant for it?)", parameter.name, parameter.origin);
    }
  }
  complain(fmt::format(R"({}: parameter "{}" of federate "{}" {}{})", origin, name,
                       welcome_.federate, cause, hint));
}

void Session::check_parameters_were_read() {
  for (const auto& parameter : welcome_.parameters) {
    if (std::ranges::find(parameters_asked_for_, parameter.name) != parameters_asked_for_.end()) {
      continue;
    }
    complain(fmt::format(R"({}: federate "{}" has no parameter "{}".{})", parameter.origin,
                         welcome_.federate, parameter.name,
                         protocols::did_you_mean(parameter.name, parameters_asked_for_)));
  }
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
  throw_if_failed();
  check_parameters_were_read();
  talking([&] {
    if (welcome_.direct) declaration.inbox = client_->open_inbox();
    client_->send(declaration);
    Message answer = await_message();
    auto* start = std::get_if<protocols::Start>(&answer);
    if (start == nullptr) return take(std::move(answer));
    if (welcome_.direct) client_->open_links(*start);
    engine_.emplace(welcome_, protocols::Directory(welcome_, std::move(*start), placements), store);
  });
  return !over();
}

bool Session::next_call() {
  throw_if_failed();
  if (!over()) last_tag_ = engine_->tag();
  while (!over()) {
    const bool ready = engine_->ready();
    if (ready && !pacer_.due(engine_->speculating()) && engine_->unsent_bytes() <= kMostUnsent) {
      engine_->begin();
      return true;
    }
    talking([&] { exchange(!ready); });
  }
  return false;
}

void Session::exchange(bool waiting) {
  if (waiting && welcome_.direct && served_by_peers()) return;
  protocols::Request request = engine_->request(waiting);
  const bool resigned = request.committed.resigned;
  if (welcome_.direct) send_parcels();
  client_->send(std::move(request));
  if (resigned) return leave(protocols::kBeforeTime);
  if (waiting) take(await_message());
  // A conservative federate has nothing more coming after its grant, so it spares the look.
  while (!over() && (!waiting || engine_->speculating())) {
    auto message = client_->receive({});
    if (!message) break;
    take(std::move(*message));
  }
  pacer_.restart();
}

// Waits without a request, if the RTI needs none or can do without one a little longer.
bool Session::served_by_peers() {
  send_parcels();
  if (!engine_->has_news()) {
    take(await_message());
    return true;
  }
  if (!engine_->expects_peers() || pacer_.overdue()) return false;
  auto message = client_->receive(kPatienceWithPeers);
  if (message) take(std::move(*message));
  return message.has_value();
}

void Session::send_parcels() {
  for (protocols::Parcel& parcel : engine_->take_parcels()) client_->send_parcel(std::move(parcel));
}

Message Session::await_message() {
  for (;;) {
    auto message = client_->receive(kPatience);
    if (message && !std::holds_alternative<protocols::Probe>(*message)) return std::move(*message);
    if (!message) client_->expect_links_within(join_timeout_);
  }
}

void Session::take(Message message) {
  if (auto* grant = std::get_if<protocols::Grant>(&message)) {
    protocols::check(started(), "a grant follows the start");
    for (const protocols::Rank rank : grant->departed) client_->close_link(rank);
    engine_->on_grant(std::move(*grant));
  } else if (const auto* parcel = std::get_if<protocols::Parcel>(&message)) {
    engine_->on_parcel(*parcel);
  } else if (const auto* end = std::get_if<protocols::End>(&message)) {
    last_tag_ = {end->time, 0};
    if (end->status != protocols::Status::failed) return leave(end->time);
    abandon({ErrorCode::run_failed, "the run has failed: " + end->error});
  } else {
    protocols::check(std::holds_alternative<protocols::Probe>(message), "the RTI keeps its order");
  }
}

void Session::leave(Ticks stop) {
  protocols::Farewell farewell = started() ? engine_->farewell(stop) : protocols::Farewell{};
  farewell.implicit = leaves_implicitly;
  farewell.topics = used_topics;
  farewell.attributes = used_attributes;
  client_->send(std::move(farewell));
  try {
    while (!std::holds_alternative<protocols::Release>(await_message())) {
    }
  } catch (const wire::Disconnected&) {
    // An RTI that has announced the end need not wait for a slow farewell.
    if (stop == protocols::kBeforeTime) throw;
  }
  client_.reset();
}

void Session::abandon(const Error& why) {
  if (!failure_) failure_ = why;
  client_.reset();
}

void Session::throw_if_failed() const {
  if (failure_) throw Error(*failure_);
}

}  // namespace tactus::detail
