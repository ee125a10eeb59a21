// A temporary folder that goes away however this process ends.
#pragma once

#include <filesystem>

#include "formats/descriptor.hpp"

namespace tactus::fmu {

// A second process, the janitor, makes the folder and removes it once its socket to this one
// closes. If the janitor is killed as well, the next one that starts removes the folder.
class ScratchFolder {
 public:
  // It forks, so make it before any thread.
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { remove(); }

  // Absolute. Throws Fault if the folder could not be made.
  const std::filesystem::path& path() const;
  // Returns once it is gone.
  void remove();

 private:
  formats::Descriptor socket_;
  int error_ = 0;
  std::filesystem::path path_;
};

}  // namespace tactus::fmu
