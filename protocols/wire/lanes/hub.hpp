// The listening ends of many lanes, and the door at which they are handed out. The process at a
// lane's other end is a spoke.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "protocols/wire/lanes/lane.hpp"

namespace tactus::wire {

class Hub {
 public:
  // A lane's close comes after all its frames, and its slot may then be used again.
  struct Owner {
    std::function<void(Slot, std::string_view)> take_frame;
    std::function<void(Slot)> note_close;
  };

  // Null if the system refuses.
  static std::unique_ptr<Hub> open(std::uint64_t door, Owner owner);

  std::uint64_t door() const { return door_number_; }
  bool is_empty() const { return free_.size() == lanes_.size(); }
  Lane& operator[](Slot slot) { return *lanes_[slot]; }

  // Serves the lanes that have news, with no system call. False if none had any.
  bool take();
  // Lets in who has knocked, and finds who has gone.
  void attend();
  // The same for one lane, whatever the board says of it.
  void attend(Slot slot);
  void prepare(Sleep& sleep);

 private:
  Hub(std::uint64_t door, Owner owner);

  void answer_door();
  void admit(Descriptor guest);
  bool listen_to(const Descriptor& socket, Slot slot);
  bool take(Slot slot);
  std::size_t words_in_use() const { return (lanes_.size() + 63) / 64; }

  std::uint64_t door_number_;
  Owner owner_;
  Descriptor door_;
  Descriptor sockets_;  // An epoll of the door and the lanes.
  Descriptor board_memory_;
  Descriptor spare_;
  std::shared_ptr<Board> board_;
  std::vector<std::unique_ptr<Lane>> lanes_;  // By slot.
  std::vector<Slot> free_;
};

}  // namespace tactus::wire
