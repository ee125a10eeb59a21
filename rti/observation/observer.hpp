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
  // None if the run ended before the RTI knew of this observer.
  const std::optional<protocols::End>& end() const { return end_; }

 private:
  std::optional<protocols::Message> await_answer();

  Contact contact_;
  wire::Client client_;
  bool over_ = false;
  std::optional<protocols::End> end_;
};

}  // namespace tactus::rti
