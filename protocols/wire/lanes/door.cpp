#include "protocols/wire/lanes/door.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "protocols/wire/address.hpp"
#include "protocols/wire/unix_socket.hpp"

namespace tactus::wire {
namespace {

std::string path_of(std::uint64_t door) { return fmt::format("@{}-{:016x}", kNameOfLanes, door); }

Descriptor if_of_this_user(Descriptor connection) {
  ucred other{};
  socklen_t size = sizeof other;
  const bool known = getsockopt(connection.get(), SOL_SOCKET, SO_PEERCRED, &other, &size) == 0;
  return known && other.uid == geteuid() ? std::move(connection) : Descriptor();
}

// The slot, with the descriptors of the lane and of the board.
struct Packet {
  using Numbers = std::array<int, 2>;

  Packet() {
    header.msg_iov = &data;
    header.msg_iovlen = 1;
    header.msg_control = control.data();
    header.msg_controllen = control.size();
  }
  Packet(const Packet&) = delete;
  Packet& operator=(const Packet&) = delete;

  Slot slot = 0;
  iovec data{&slot, sizeof slot};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(Numbers))> control{};
  msghdr header{};
};

}  // namespace

Descriptor open_door(std::uint64_t number) {
  Descriptor door = unix_socket_at(path_of(number), bind);
  return listen(door.get(), Board::kSlots) == 0 ? std::move(door) : Descriptor();
}

Descriptor let_in(const Descriptor& door) {
  return if_of_this_user(
      Descriptor(accept4(door.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK)));
}

bool hand_over(const Descriptor& guest, Slot slot, const Descriptor& lane,
               const Descriptor& board) {
  const Packet::Numbers numbers{lane.get(), board.get()};
  Packet packet;
  packet.slot = slot;
  cmsghdr* rights = CMSG_FIRSTHDR(&packet.header);
  rights->cmsg_level = SOL_SOCKET;
  rights->cmsg_type = SCM_RIGHTS;
  rights->cmsg_len = CMSG_LEN(sizeof numbers);
  std::memcpy(CMSG_DATA(rights), numbers.data(), sizeof numbers);
  return sendmsg(guest.get(), &packet.header, MSG_NOSIGNAL) == sizeof slot;
}

Descriptor knock(std::uint64_t door) {
  return if_of_this_user(unix_socket_at(path_of(door), connect));
}

std::optional<Handed> take_over(const Descriptor& connection) {
  Packet packet;
  const ssize_t size = recvmsg(connection.get(), &packet.header, MSG_CMSG_CLOEXEC);
  if (size < 0 && (errno == EAGAIN || errno == EINTR)) return std::nullopt;
  const cmsghdr* rights = size > 0 ? CMSG_FIRSTHDR(&packet.header) : nullptr;
  if (rights == nullptr || rights->cmsg_type != SCM_RIGHTS) return Handed{};
  // A process at its limit on open files gets fewer.
  Packet::Numbers numbers{-1, -1};
  std::memcpy(numbers.data(), CMSG_DATA(rights), rights->cmsg_len - CMSG_LEN(0));
  const Descriptor lane(numbers[0]);
  const Descriptor board(numbers[1]);
  Handed handed{packet.slot, map_as<LaneMemory>(lane), map_as<Board>(board)};
  const bool whole = size == sizeof(Slot) && handed.slot < Board::kSlots;
  return whole && handed.lane && handed.board ? std::move(handed) : Handed{};
}

}  // namespace tactus::wire
