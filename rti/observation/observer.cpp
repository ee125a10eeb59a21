#include "rti/observation/observer.hpp"

#include <fmt/core.h>

#include "rti/federation/federation.hpp"
#include "rti/interruption.hpp"

namespace tactus::rti {
namespace {

using namespace std::chrono_literals;

constexpr auto kTimeToReply = 10s;

std::optional<wire::Keys> keys_of(const Contact& contact) {
  if (contact.keys.empty()) return std::nullopt;
  return wire::read_keys(contact.keys, wire::kRtiHolder);
}

}  // namespace

Observer::Observer(const Contact& contact)
    : contact_(contact), client_(contact.address, keys_of(contact)) {
  protocols::Hello hello;
  hello.token = contact.token;
  hello.observer = true;
  client_.send(hello);
  const auto answer = await_answer();
  over_ = !answer;
  if (const auto* refusal = answer ? std::get_if<protocols::Refusal>(&*answer) : nullptr) {
    throw std::runtime_error(
        fmt::format("the RTI at {} refuses this observer: {}", contact_.address, refusal->reason));
  }
}

std::optional<protocols::Message> Observer::await_answer() {
  const auto until = std::chrono::steady_clock::now() + kTimeToReply;
  while (interruption() == 0) {
    const bool was_withdrawn = is_withdrawn(contact_);
    try {
      if (auto message = client_.receive(was_withdrawn ? 250ms : 50ms)) return message;
      client_.expect_answer_within(kTimeToReply.count());
    } catch (const std::runtime_error&) {
      if (!is_withdrawn(contact_)) throw;
      break;
    }
    if (was_withdrawn) break;
    if (std::chrono::steady_clock::now() < until) continue;
    throw std::runtime_error(fmt::format(
        "the RTI at {} has not replied for {} s. It may be stopped, or blocked on its log or disk",
        contact_.address, kTimeToReply.count()));
  }
  return std::nullopt;
}

std::optional<std::string> Observer::ask(protocols::Order::Verb verb, const std::string& argument) {
  if (!over_) client_.send(protocols::Order{verb, argument});
  while (!over_) {
    auto message = await_answer();
    if (auto* end = message ? std::get_if<protocols::End>(&*message) : nullptr) end_ = *end;
    over_ = !message || end_;
    auto* reply = message ? std::get_if<protocols::Reply>(&*message) : nullptr;
    if (reply == nullptr) continue;
    if (!reply->error.empty()) throw Mistake(reply->error);
    return std::move(reply->json);
  }
  return std::nullopt;
}

}  // namespace tactus::rti
