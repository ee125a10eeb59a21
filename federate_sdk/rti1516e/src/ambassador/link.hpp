// The first layer of the RTIambassador: the connection, and the ways in which the other layers use
// it. Each of those adds a group of services, and ambassador.cpp puts the last on top.
#pragma once

#include <RTI/RTIambassador.h>
#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAinteger64Time.h>

#include <memory>
#include <mutex>

#include "federate_sdk/hla/ambassador.hpp"
#include "federate_sdk/rti1516e/src/ambassador/recipient.hpp"
#include "federate_sdk/rti1516e/src/exceptions.hpp"
#include "federate_sdk/rti1516e/src/text.hpp"

namespace tactus::standard {

namespace core = protocols::hla;
using core::Mirror;
using core::Verb;
using core::Violation;
using protocols::Ticks;
using Name = std::wstring;
using Data = VariableLengthData;

inline std::string_view view(const Data& data) {
  return {static_cast<const char*>(data.data()), data.size()};
}
inline std::string bytes(const Data& data) { return std::string(view(data)); }
constexpr std::uint16_t yes_if(bool condition) { return condition ? core::kYes : 0; }

// Runs `body`, and turns a Violation into the standard's exception.
template <class Body>
auto translating(const Body& body) {
  try {
    return body();
  } catch (const Violation& violation) {
    raise(violation.exception(), violation.what());
  }
}

struct Connection {
  Connection(FederateAmbassador& federate, bool immediate, const std::string& settings);

  void learn_time_type();
  bool is_in_callback() const;

  Recipient recipient;
  hla::Ambassador rti;
};

class Link : public RTIambassador {
 public:
  void connect(FederateAmbassador& federate, CallbackModel model, const Name& settings) override;
  void disconnect() override;
  bool evokeCallback(double least) override { return evoke(least, {}); }
  bool evokeMultipleCallbacks(double least, double most) override { return evoke(least, most); }
  void enableCallbacks() override { enable_callbacks(true); }
  void disableCallbacks() override { enable_callbacks(false); }

 protected:
  // Ends the callbacks and then the connection.
  void close();

  // Calls `user` with the connection, which lasts meanwhile. All of these throw the standard's
  // exceptions.
  template <class User>
  auto use(const User& user) const {
    const std::shared_ptr<Connection> connection = current();
    if (!connection) throw NotConnected(L"this ambassador is not connected to an RTI");
    return translating([&] { return user(*connection); });
  }

  Act call(Act&& act) const;
  // With the time or the lookahead in the act, and in the answer.
  Act call(Act&& act, const LogicalTime& time) const;
  Act call(Act&& act, const LogicalTimeInterval& lookahead) const;

  template <class Reader>
  auto read(const Reader& reader) const {
    return use([&](Connection& connection) { return connection.rti.read(reader); });
  }

  void require_member() const;
  void assign(LogicalTime& time, Ticks ticks) const;
  void assign(LogicalTimeInterval& lookahead, Ticks ticks) const;

 private:
  std::shared_ptr<Connection> current() const;
  void require_no_callback(const char* service) const;
  bool evoke(double least, std::optional<double> most) const;
  void enable_callbacks(bool enabled);

  std::mutex changing_;  // For all of connect and disconnect.
  mutable std::mutex mutex_;
  std::shared_ptr<Connection> connection_;
  std::atomic<bool> callbacks_enabled_ = true;
};

}  // namespace tactus::standard
