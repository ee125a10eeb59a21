#include "tactus/member.hpp"

#include "federate_sdk/src/session.hpp"

namespace tactus {
namespace {

template <class Convert>
protocols::Ticks checked(Convert convert) {
  try {
    return convert();
  } catch (const protocols::TimeError& error) {
    throw Error(ErrorCode::time, error.what());
  }
}

}  // namespace

Member::Member(const JoinOptions& options) : session_(std::make_unique<detail::Session>(options)) {}
Member::Member(Member&&) noexcept = default;
Member::~Member() = default;

const std::string& Member::name() const { return session_->welcome().federate; }
std::uint32_t Member::index() const { return session_->welcome().index; }
std::uint32_t Member::count() const { return session_->welcome().count; }
std::uint64_t Member::seed() const { return session_->welcome().seed; }

double Member::lookahead() const {
  return session_->resolution().seconds(session_->welcome().lookahead);
}

const std::string& Member::start_date() const { return session_->welcome().start_date; }

const std::string& Member::file() const { return session_->welcome().file; }

std::optional<Time> Member::step() const {
  const std::int64_t ticks = protocols::count(session_->welcome().step);
  return ticks == 0 ? std::nullopt : std::optional(Time::from_ticks(ticks));
}

std::optional<Time> Member::until() const {
  const protocols::Ticks until = session_->welcome().until;
  if (until == protocols::kEndOfTime) return std::nullopt;
  return Time::from_ticks(protocols::count(until));
}

std::vector<std::string> Member::wanted() const { return session_->welcome().wanted; }

const Value* Member::find(Table table, std::string_view name) {
  return (table == Table::params ? session_->parameters() : session_->options()).read(name);
}

std::vector<std::pair<std::string, Value>> Member::params() {
  std::vector<std::pair<std::string, Value>> all;
  for (const auto& parameter : session_->welcome().parameters) {
    all.emplace_back(parameter.name, *find(Table::params, parameter.name));
  }
  return all;
}

void Member::reject_param(std::string_view name, const std::string& cause) {
  session_->complain(session_->parameters().objection(name, cause));
}

void Member::reject_option(std::string_view name, const std::string& cause) {
  session_->complain(session_->options().objection(name, cause));
}

void Member::refuse(const std::string& cause) { session_->refuse(cause); }

std::int64_t Member::to_ticks(Time time) const {
  return protocols::count(checked([&] { return session_->ticks(time); }));
}

Time Member::parse_time(std::string_view text) const {
  return Time::from_ticks(
      protocols::count(checked([&] { return session_->resolution().ticks(text); })));
}

std::string Member::format_time(Time time) const {
  return session_->resolution().exact(protocols::Ticks{to_ticks(time)}).text();
}

}  // namespace tactus
