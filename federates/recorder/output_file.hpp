// The file of a recording, which replaces an earlier one only when there is something to write.
#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

#include "formats/descriptor.hpp"

namespace tactus::recorder {

// All throw std::runtime_error, with the file and the cause.
class OutputFile {
 public:
  // Checks that the file can be written, but neither makes nor changes it.
  explicit OutputFile(std::string path);

  // Whether writing would destroy what the file held before.
  bool holds_earlier() const { return holds_earlier_; }

  // The last `draft` of the bytes are replaced by the next call, which must bring no fewer. If it
  // fails, the file keeps what earlier calls have settled.
  void append(std::string_view bytes, std::size_t draft = 0);
  // Puts `bytes` before all that is written. A pipe or a device goes without them.
  void prepend(std::string_view bytes);
  void close();

 private:
  void open(int flags);
  void write_at(off_t position, std::string_view bytes);
  [[noreturn]] void fail(const std::string& cause = "") const;

  std::string path_;
  formats::Descriptor descriptor_;
  bool plain_ = true;
  off_t size_ = 0;
  bool holds_earlier_ = false;
};

}  // namespace tactus::recorder
