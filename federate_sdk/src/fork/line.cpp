#include "federate_sdk/src/fork/line.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace tactus::detail {
namespace {

struct Enclosure {
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> bytes{};
};

// Repeats `move` until all of the parts have crossed. False if the other end has closed.
template <class Move>
bool transfer(msghdr& message, Move move) {
  for (;;) {
    while (message.msg_iovlen > 0 && message.msg_iov->iov_len == 0) {
      ++message.msg_iov;
      --message.msg_iovlen;
    }
    if (message.msg_iovlen == 0) return true;
    const ssize_t moved = move();
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) return false;
    message.msg_control = nullptr;
    message.msg_controllen = 0;
    auto left = static_cast<std::size_t>(moved);
    for (iovec* part = message.msg_iov; left > 0; ++part) {
      const std::size_t taken = std::min(left, part->iov_len);
      *part = {static_cast<char*>(part->iov_base) + taken, part->iov_len - taken};
      left -= taken;
    }
  }
}

}  // namespace

std::pair<Line, Line> Line::open() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw Error(ErrorCode::run_failed,
                std::string("no snapshot can be taken: ") + std::strerror(errno));
  }
  return {Line(ends[0]), Line(ends[1])};
}

void Line::send(const Note& note, const Line* enclosed) const {
  std::size_t size = note.bytes_.size();
  std::array<iovec, 2> parts{{{&size, sizeof size}, {const_cast<char*>(note.bytes_.data()), size}}};
  msghdr message{};
  message.msg_iov = parts.data();
  message.msg_iovlen = parts.size();
  Enclosure enclosure;
  if (enclosed != nullptr) {
    message.msg_control = enclosure.bytes.data();
    message.msg_controllen = enclosure.bytes.size();
    cmsghdr* header = CMSG_FIRSTHDR(&message);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(sizeof(int));
    const int number = enclosed->descriptor();
    std::memcpy(CMSG_DATA(header), &number, sizeof number);
  }
  transfer(message, [&] { return sendmsg(descriptor(), &message, MSG_NOSIGNAL); });
}

std::optional<Note> Line::receive(Line* enclosed) const {
  std::size_t size = 0;
  iovec part{&size, sizeof size};
  msghdr message{};
  message.msg_iov = &part;
  message.msg_iovlen = 1;
  Enclosure enclosure;
  message.msg_control = enclosure.bytes.data();
  message.msg_controllen = enclosure.bytes.size();
  const auto read = [&] {
    const ssize_t moved = recvmsg(descriptor(), &message, MSG_CMSG_CLOEXEC);
    const cmsghdr* header = moved > 0 ? CMSG_FIRSTHDR(&message) : nullptr;
    if (header != nullptr && enclosed != nullptr) {
      int number = -1;
      std::memcpy(&number, CMSG_DATA(header), sizeof number);
      *enclosed = Line(number);
    }
    return moved;
  };
  if (!transfer(message, read)) return std::nullopt;

  Note note;
  note.bytes_.resize(size);
  part = {note.bytes_.data(), size};
  message.msg_iov = &part;
  message.msg_iovlen = 1;
  if (!transfer(message, read)) return std::nullopt;
  return note;
}

}  // namespace tactus::detail
