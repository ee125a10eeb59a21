#include "protocols/wire/client.hpp"

#include <fmt/core.h>

#include <utility>

#include "protocols/wire/greeting.hpp"
#include "protocols/wire/mesh.hpp"

namespace tactus::wire {

using Lock = std::lock_guard<std::mutex>;

struct Client::State {
  State(const std::string& address, std::optional<Keys> keys)
      : station(address, std::move(keys)), rti(station, address, kRtiHolder) {
    station.start([this](Span elapsed) {
      rti.tend(elapsed);
      pass_detours();
      if (linked_at) mesh->tend(elapsed);
    });
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { station.stop(); }

  bool has_parcel() const { return linked_at && !mesh->parcels.empty(); }
  bool has_message() {
    pass_detours();
    return !rti.messages.empty() || has_parcel();
  }

  // Those that come before the links are open are sent again.
  void pass_detours() {
    while (!rti.detours.empty()) {
      const protocols::Detour detour = std::move(rti.detours.front());
      rti.detours.pop_front();
      if (linked_at) mesh->take_detour(detour);
    }
  }

  // Whether there is a message, or none will come.
  bool look() {
    const auto take = [this] {
      const bool from_rti = rti.take();
      return (linked_at && mesh->take()) || from_rti;
    };
    return Station::look(take, [this] { return has_message() || rti.loss; });
  }

  // That takes a system call.
  void look_for_close() {
    const auto now = Clock::now();
    if (now < next_look_for_close) return;
    next_look_for_close = now + std::chrono::milliseconds(1);
    rti.note_events();
  }

  void prepare(Sleep& sleep) {
    rti.prepare(sleep);
    if (linked_at) mesh->prepare(sleep);
  }

  // The RTI and the inbox take turns.
  protocols::Message&& next_message() {
    parcel_had_turn = has_parcel() && (rti.messages.empty() || !parcel_had_turn);
    answered = true;
    return (parcel_had_turn ? mesh->parcels : rti.messages).pop();
  }

  // A forwarder also fails a handshake, just before the RTI is up. So a key is to blame only if
  // another fails after the RTI has been seen.
  std::optional<std::string> trouble_with_keys() {
    if (!station.can_drop || rti.has_heard() || rti.failed_handshakes == 0) return std::nullopt;
    const bool has_key = station.keys.has_value();
    const auto asks = asks_for_keys(rti.address(), has_key);
    if (asks && *asks != has_key) {
      return has_key ? "it has no keys, and this process has one. Give both their keys, or neither"
                     : "it asks for a key. Give this process its own, with --keys or TACTUS_KEYS";
    }
    if (has_key && asks && seen_rti) {
      return fmt::format(R"(it does not take the key of "{}". Both need keys of the same set)",
                         station.keys->holder);
    }
    seen_rti = asks.has_value();
    rti.note_events();
    rti.failed_handshakes = 0;
    if (seen_rti) rti.connect_anew();  // ZeroMQ tries no more once a key is refused.
    return std::nullopt;
  }

  Clock::time_point began = Clock::now();
  Clock::time_point next_look_for_close;
  Station station;
  Dialer rti;
  std::string subject;  // Begins the news of a loss.
  std::optional<Mesh> mesh;
  std::optional<Clock::time_point> linked_at;
  bool parcel_had_turn = false;
  bool answered = false;
  bool seen_rti = false;
};

Client::Client(const std::string& address, std::optional<Keys> keys)
    : state_(std::make_unique<State>(address, std::move(keys))) {}

Client::~Client() = default;

void Client::forget() {
  static const State* volatile forgotten = nullptr;  // So that it is not taken for a leak.
  forgotten = state_.release();
  static_cast<void>(forgotten);
}

void Client::send(const protocols::Message& message) {
  const Lock lock(state_->station.mutex);
  const auto* hello = std::get_if<protocols::Hello>(&message);
  if (hello != nullptr && !hello->names.empty())
    state_->subject = fmt::format(R"(federate "{}" has )", hello->names.front());
  try {
    state_->rti.send(message);
  } catch (const TooLarge& error) {
    throw Disconnected(error.what());
  }
}

std::optional<protocols::Message> Client::receive(std::chrono::microseconds patience) {
  State& state = *state_;
  const Lock lock(state.station.mutex);
  state.station.await(
      patience, [&] { return state.look(); }, [&](Sleep& sleep) { state.prepare(sleep); });
  if (!state.has_message() && !state.station.can_drop) state.look_for_close();
  if (state.has_message()) return state.next_message();
  if (state.rti.loss) {
    throw Disconnected(fmt::format("{}lost the RTI at {}: {}", state.subject, state.rti.address(),
                                   *state.rti.loss));
  }
  return std::nullopt;
}

bool Client::has_lane() const {
  const Lock lock(state_->station.mutex);
  return state_->rti.has_lane();
}

void Client::give_way() {
  const Lock lock(state_->station.mutex);
  state_->station.vigil.keep({}, [this] { return state_->look(); });
}

bool Client::await(std::chrono::steady_clock::time_point until, int bell) {
  const auto look = [this] {
    const Lock lock(state_->station.mutex);
    return state_->look();
  };
  if (state_->station.vigil.keep(until, look)) return false;
  Sleep sleep;
  sleep.until_readable(bell);
  {
    const Lock lock(state_->station.mutex);
    if (state_->has_message()) return false;
    state_->prepare(sleep);
  }
  sleep.take(until - Clock::now());
  return sleep.was_ended_by(bell);
}

void Client::expect_answer_within(double seconds) const {
  if (state_->answered) return;
  const Lock lock(state_->station.mutex);
  const std::string& address = state_->rti.address();
  if (const auto trouble = state_->trouble_with_keys())
    throw Disconnected(fmt::format("cannot join the RTI at {}: {}", address, *trouble));
  if (Span(Clock::now() - state_->began).count() < seconds) return;
  throw Disconnected(fmt::format("no RTI answered at {} within {} s", address, seconds));
}

protocols::Inbox Client::open_inbox() {
  const Lock lock(state_->station.mutex);
  return state_->mesh.emplace(state_->station, state_->rti).inbox();
}

void Client::open_links(const protocols::Start& start) {
  const Lock lock(state_->station.mutex);
  state_->linked_at = Clock::now();
  state_->mesh.value().open(start);
}

void Client::close_link(protocols::Rank rank) {
  const Lock lock(state_->station.mutex);
  state_->mesh.value().close(rank);
}

void Client::send_parcel(protocols::Parcel parcel) {
  const Lock lock(state_->station.mutex);
  try {
    state_->mesh.value().send(std::move(parcel));
  } catch (const TooLarge& error) {
    throw Disconnected(error.what());
  }
}

void Client::expect_links_within(double seconds) const {
  const Lock lock(state_->station.mutex);
  if (!state_->linked_at || state_->mesh->unheard() == 0) return;
  if (Span(Clock::now() - *state_->linked_at).count() < seconds) return;
  throw Disconnected(
      fmt::format("{} of the processes that send to this one did not reach it at {} within {} s. "
                  "Over ipc, direct "
                  "links need all processes in one network namespace",
                  state_->mesh->unheard(), state_->mesh->inbox().address, seconds));
}

}  // namespace tactus::wire
