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

const Value* Member::find_param(std::string_view name) { return session_->read_parameter(name); }

std::vector<std::pair<std::string, Value>> Member::params() {
  std::vector<std::pair<std::string, Value>> all;
  for (const auto& parameter : session_->welcome().parameters) {
    all.emplace_back(parameter.name, *find_param(parameter.name));
  }
  return all;
}

void Member::reject_param(std::string_view name, const std::string& cause) {
  session_->reject_parameter(name, cause);
}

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
