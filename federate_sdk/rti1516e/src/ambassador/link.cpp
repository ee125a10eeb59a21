#include "federate_sdk/rti1516e/src/ambassador/link.hpp"

namespace tactus::standard {
namespace {

using core::TimeType;

// A callback that destroys its ambassador, or calls exit, runs on a thread that this must join.
void destroy(Connection* connection) {
  if (!connection->is_in_callback()) return delete connection;
  std::thread([connection] { delete connection; }).detach();
}

template <class Wanted, class Given>
Wanted& of_type(Connection& connection, Given& given, const char* exception) {
  if (auto* wanted = dynamic_cast<Wanted*>(&given)) return *wanted;
  const std::string type =
      connection.rti.read([](const Mirror& mirror) { return mirror.clock().type.name(); });
  throw Violation(exception, "the execution's time is " + type + ", and this value is for " +
                                 narrow(given.implementationName()));
}

constexpr const char* kBadTime = "InvalidLogicalTime";
constexpr const char* kBadLookahead = "InvalidLookahead";

Ticks ticks_of(Connection& connection, const LogicalTime& time) {
  if (connection.recipient.float_time)
    return TimeType::of(of_type<const HLAfloat64Time>(connection, time, kBadTime).getTime());
  return TimeType::of(
      std::int64_t{of_type<const HLAinteger64Time>(connection, time, kBadTime).getTime()});
}

Ticks ticks_of(Connection& connection, const LogicalTimeInterval& span) {
  if (connection.recipient.float_time)
    return TimeType::of(
        of_type<const HLAfloat64Interval>(connection, span, kBadLookahead).getInterval());
  return TimeType::of(std::int64_t{
      of_type<const HLAinteger64Interval>(connection, span, kBadLookahead).getInterval()});
}

Act call_at(Connection& connection, Act&& act, Ticks time) {
  act.time = time;
  Act answer = connection.rti.call(std::move(act));
  answer.time = time;
  return answer;
}

}  // namespace

Connection::Connection(FederateAmbassador& federate, bool immediate, const std::string& settings)
    : recipient(federate),
      rti(
          settings,
          [this](const Act& callback) {
            // No other callback with a time can come before joinFederationExecution has returned.
            if (callback.verb == Verb::initiate_save) learn_time_type();
            recipient.take(callback);
          },
          immediate) {}

void Connection::learn_time_type() {
  try {
    recipient.float_time =
        rti.read([](const Mirror& mirror) { return mirror.clock().type.is_float; });
  } catch (const Violation&) {  // NOLINT(bugprone-empty-catch): it is no member any more.
  }
}

bool Connection::is_in_callback() const {
  try {
    rti.require_no_callback("");
    return false;
  } catch (const Violation&) {
    return true;
  }
}

std::shared_ptr<Connection> Link::current() const {
  const std::lock_guard lock(mutex_);
  return connection_;
}

void Link::require_no_callback(const char* service) const {
  if (const auto connection = current())
    translating([&] { connection->rti.require_no_callback(service); });
}

void Link::connect(FederateAmbassador& federate, CallbackModel model, const Name& settings) {
  require_no_callback("connect");
  const std::lock_guard changing(changing_);
  if (const auto connection = current(); connection && !connection->rti.lost())
    throw AlreadyConnected(L"this ambassador is connected already");
  close();
  translating([&] {
    std::shared_ptr<Connection> made(
        new Connection(federate, model == HLA_IMMEDIATE, narrow(settings)), destroy);
    if (!callbacks_enabled_) made->rti.enable_callbacks(false);
    const std::lock_guard lock(mutex_);
    connection_ = std::move(made);
  });
}

void Link::disconnect() {
  require_no_callback("disconnect");
  const std::lock_guard changing(changing_);
  const auto connection = current();
  if (connection && !connection->rti.lost() &&
      read([](const Mirror& mirror) { return mirror.joined(); }))
    throw FederateIsExecutionMember(L"this federate must resign before it disconnects");
  close();
}

void Link::close() {
  const auto connection = current();
  if (!connection) return;
  connection->recipient.dismiss();
  const std::lock_guard lock(mutex_);
  connection_.reset();
}

// A callback may destroy this object, so nothing here uses it after the first line.
bool Link::evoke(double least, std::optional<double> most) const {
  const auto connection = current();
  return connection && translating([&] { return connection->rti.evoke(least, most); });
}

// The standard allows this with no connection, so the choice is kept for the next.
void Link::enable_callbacks(bool enabled) {
  if (const auto connection = current(); connection && !connection->rti.lost()) {
    translating([&] {
      connection->rti.read([](const Mirror& mirror) {
        if (mirror.joined()) mirror.require_running();
      });
      connection->rti.enable_callbacks(enabled);
    });
  }
  callbacks_enabled_ = enabled;
}

Act Link::call(Act&& act) const {
  return use([&](Connection& connection) { return connection.rti.call(std::move(act)); });
}

Act Link::call(Act&& act, const LogicalTime& time) const {
  return use([&](Connection& to) { return call_at(to, std::move(act), ticks_of(to, time)); });
}

Act Link::call(Act&& act, const LogicalTimeInterval& lookahead) const {
  return use([&](Connection& to) { return call_at(to, std::move(act), ticks_of(to, lookahead)); });
}

void Link::require_member() const {
  read([](const Mirror& mirror) { return mirror.federate(); });
}

void Link::assign(LogicalTime& time, Ticks ticks) const {
  use([&](Connection& connection) {
    if (connection.recipient.float_time)
      return of_type<HLAfloat64Time>(connection, time, kBadTime)
          .setTime(TimeType::as_double(ticks));
    of_type<HLAinteger64Time>(connection, time, kBadTime).setTime(count(ticks));
  });
}

void Link::assign(LogicalTimeInterval& lookahead, Ticks ticks) const {
  use([&](Connection& connection) {
    if (connection.recipient.float_time) {
      return of_type<HLAfloat64Interval>(connection, lookahead, kBadLookahead)
          .setInterval(TimeType::as_double(ticks));
    }
    of_type<HLAinteger64Interval>(connection, lookahead, kBadLookahead).setInterval(count(ticks));
  });
}

}  // namespace tactus::standard
