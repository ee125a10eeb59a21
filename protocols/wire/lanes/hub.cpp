#include "protocols/wire/lanes/hub.hpp"

#include <sys/epoll.h>
#include <sys/eventfd.h>

#include <bit>

namespace tactus::wire {
namespace {

constexpr Slot kTheDoor = Board::kSlots;

Descriptor placeholder() { return Descriptor(eventfd(0, EFD_CLOEXEC)); }

}  // namespace

Hub::Hub(std::uint64_t door, Owner owner)
    : door_number_(door),
      owner_(std::move(owner)),
      door_(open_door(door)),
      sockets_(epoll_create1(EPOLL_CLOEXEC)),
      board_memory_(make_memory(sizeof(Board))),
      spare_(placeholder()),
      board_(map_as<Board>(board_memory_)) {}

std::unique_ptr<Hub> Hub::open(std::uint64_t door, Owner owner) {
  std::unique_ptr<Hub> hub(new Hub(door, std::move(owner)));
  return hub->board_ && hub->listen_to(hub->door_, kTheDoor) ? std::move(hub) : nullptr;
}

bool Hub::listen_to(const Descriptor& socket, Slot slot) {
  epoll_event event{EPOLLIN, {.u32 = slot}};
  return epoll_ctl(sockets_.get(), EPOLL_CTL_ADD, socket.get(), &event) == 0;
}

bool Hub::take() {
  bool any = false;
  for (std::size_t word = 0; word < words_in_use(); ++word) {
    auto& news = board_->news[word];
    for (std::uint64_t bits = news != 0 ? news.exchange(0) : 0; bits != 0; bits &= bits - 1) {
      const Slot slot = 64 * word + std::countr_zero(bits);
      any = (slot < lanes_.size() && lanes_[slot] && take(slot)) || any;
    }
  }
  return any;
}

bool Hub::take(Slot slot) {
  return lanes_[slot]->take([&](std::string_view frame) { owner_.take_frame(slot, frame); });
}

void Hub::attend() {
  std::array<epoll_event, 64> events;
  const int count = epoll_wait(sockets_.get(), events.data(), events.size(), 0);
  for (int index = 0; index < count; ++index) {
    const Slot slot = events[index].data.u32;
    slot == kTheDoor ? answer_door() : attend(slot);
  }
}

// At the limit on open files, the spare one lets a guest in to be told that it gets no lane.
void Hub::answer_door() {
  spare_ = Descriptor();
  while (Descriptor guest = let_in(door_)) admit(std::move(guest));
  spare_ = placeholder();
}

void Hub::attend(Slot slot) {
  if (!lanes_[slot]) return;
  lanes_[slot]->answer_bell();
  const bool had_closed = lanes_[slot]->is_closed();
  take(slot);
  if (!had_closed) return;
  // A child of this process may have the socket too, and then closing it would not do this.
  epoll_ctl(sockets_.get(), EPOLL_CTL_DEL, lanes_[slot]->socket().get(), nullptr);
  lanes_[slot].reset();
  free_.push_back(slot);
  owner_.note_close(slot);
}

// One that gets no lane stays with ZeroMQ.
void Hub::admit(Descriptor guest) {
  if (free_.empty()) {
    if (lanes_.size() == Board::kSlots) return;
    free_.push_back(lanes_.size());
    lanes_.emplace_back();
  }
  const Slot slot = free_.back();
  const Descriptor memory = make_memory(sizeof(LaneMemory));
  Handed handed{slot, map_as<LaneMemory>(memory), board_};
  if (!handed.lane || !listen_to(guest, slot) || !hand_over(guest, slot, memory, board_memory_))
    return;
  free_.pop_back();
  lanes_[slot] = std::make_unique<Lane>(Lane::End::hub, std::move(guest), std::move(handed));
}

void Hub::prepare(Sleep& sleep) {
  board_->hub_sleeps = 1;
  for (std::size_t word = 0; word < words_in_use(); ++word) {
    if (board_->news[word] != 0) sleep.cancel();
  }
  sleep.until_readable(sockets_.get());
}

}  // namespace tactus::wire
