// A user's line to a running RTI.
#pragma once

#include <optional>
#include <string>

#include "protocols/wire/client.hpp"
#include "rti/observation/contact.hpp"

namespace tactus::rti {

class Observer {
 public:
  // Throws std::runtime_error if the RTI refuses it or does not answer.
  explicit Observer(const Contact& contact);

  // The reply's JSON; none once the run is over, or after a signal. Throws Mistake if the order is
  // refused, and std::runtime_error if the RTI is lost.
  std::optional<std::string> ask(protocols::Order::Verb verb, const std::string& argument = {});

 private:
  std::optional<protocols::Message> await_answer();

  std::string address_;
  wire::Client client_;
  bool over_ = false;
};

}  // namespace tactus::rti
