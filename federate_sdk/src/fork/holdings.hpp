// What a process holds besides its memory, and which of that a snapshot could not bring back.
#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tactus::detail {

struct Footprint {
  static Footprint now();
  Footprint less(const Footprint& other) const;

  std::vector<int> descriptors;  // In rising order.
  int threads = 0;
};

// Each objection is the rest of a sentence that starts with "it".
class Holdings {
 public:
  std::optional<std::string> take_stock(const Footprint& own);
  void close_all_others(int line) const;

  // After a call, or after on_commit actions, which alone may write. `line` is the SDK's.
  std::optional<std::string> review(int line, bool may_have_written);
  // When a snapshot wakes: it shares its place in each file with the process that it replaces.
  void resume();

 private:
  struct File {
    ino_t inode = 0;
    bool writable = false;
    off_t place = 0;
  };

  std::optional<std::string> list_files(const std::vector<int>& descriptors);

  std::vector<int> own_;
  std::map<int, File> files_;
};

}  // namespace tactus::detail
