#include "protocols/wire/lanes/lane.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstring>

#include "protocols/wire/codec.hpp"

namespace tactus::wire {
namespace {

using FrameSize = std::uint64_t;

constexpr std::chrono::milliseconds kPatienceWithReader{5};
constexpr std::size_t kLargestKeptBuffer = 8 * Ring::kCapacity;

}  // namespace

Lane::Lane(End end, Descriptor socket, Handed memory)
    : end_(end),
      socket_(std::move(socket)),
      memory_(std::move(memory)),
      writer_(end == End::hub ? memory_.lane->from_hub : memory_.lane->to_hub),
      reader_(end == End::hub ? memory_.lane->to_hub : memory_.lane->from_hub) {}

void Lane::put(zmq::message_t& frame) {
  if (closed_) return;
  if (!unsent_.empty() || !write(frame.to_string_view())) unsent_.push_back(std::move(frame));
  flush();
}

// Goes on with the frame that is next. False if some of it is left.
bool Lane::write(std::string_view frame) {
  const FrameSize size = frame.size();
  if (sent_ < sizeof size)
    sent_ += writer_.write({reinterpret_cast<const char*>(&size) + sent_, sizeof size - sent_});
  if (sent_ >= sizeof size) sent_ += writer_.write(frame.substr(sent_ - sizeof size));
  if (sent_ < sizeof size + size) return false;
  sent_ = 0;
  return true;
}

bool Lane::flush() {
  while (!unsent_.empty() && write(unsent_.front().to_string_view())) unsent_.pop_front();
  if (!writer_.publish()) return false;
  notify();
  return true;
}

void Lane::send_on(absl::FunctionRef<void()> meanwhile) {
  if (!has_unsent()) return;
  for (auto moved_at = Clock::now();
       has_unsent() && Clock::now() - moved_at < kPatienceWithReader;) {
    meanwhile();
    sched_yield();
    if (flush()) moved_at = Clock::now();
  }
}

// A sleeper raises its flag and then looks for news, and this leaves the news and then looks at the
// flag. All four steps are sequentially consistent, so one of the two sees the other.
void Lane::notify() {
  Board& board = *memory_.board;
  if (end_ == End::spoke) board.news[memory_.slot / 64] |= std::uint64_t{1} << memory_.slot % 64;
  auto& sleeps = end_ == End::spoke ? board.hub_sleeps : memory_.lane->spoke_sleeps;
  if (sleeps != 0 && sleeps.exchange(0) != 0) send(socket_.get(), "", 1, MSG_NOSIGNAL);
}

bool Lane::take(absl::FunctionRef<void(std::string_view)> take) {
  const bool has_sent = has_unsent() && flush();
  const std::size_t size = reader_.unread();
  if (size > Ring::kCapacity) hang_up();
  if (size == 0 || broken_) return has_sent;
  if (reader_.read(size, arrived_)) notify();
  take_whole_frames(take);
  return true;
}

void Lane::take_whole_frames(absl::FunctionRef<void(std::string_view)> take) {
  std::string_view rest = arrived_;
  for (FrameSize size = 0; rest.size() >= sizeof size && !broken_;) {
    std::memcpy(&size, rest.data(), sizeof size);
    if (size > kLargestMessage) return hang_up();
    if (rest.size() < sizeof size + size) break;
    take(rest.substr(sizeof size, size));
    rest.remove_prefix(sizeof size + size);
  }
  if (rest.size() == arrived_.size()) return;
  arrived_.erase(0, arrived_.size() - rest.size());
  if (arrived_.capacity() > kLargestKeptBuffer) arrived_.shrink_to_fit();
}

void Lane::prepare(Sleep& sleep) {
  answer_bell();
  memory_.lane->spoke_sleeps = 1;
  if (closed_ || reader_.unread() > 0 || (has_unsent() && writer_.has_gained_room()))
    sleep.cancel();
  sleep.until_readable(socket_.get());
}

void Lane::answer_bell() {
  std::array<char, 64> rings{};
  const ssize_t size = recv(socket_.get(), rings.data(), rings.size(), 0);
  closed_ = closed_ || size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR);
}

void Lane::look_for_close() {
  pollfd polled{socket_.get(), POLLRDHUP, 0};
  closed_ = closed_ || poll(&polled, 1, 0) > 0;
}

void Lane::hang_up() {
  shutdown(socket_.get(), SHUT_RDWR);
  closed_ = broken_ = true;
}

}  // namespace tactus::wire
