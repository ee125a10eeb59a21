// Finds and loads an FMU's binary for this platform.
#pragma once

#include <filesystem>
#include <string>
#include <unordered_map>

#include "description.hpp"

namespace tactus::fmu {

// It is never unloaded: many FMUs leave threads or exit handlers that point into it.
class Library {
 public:
  // `python` is the program whose library an FMU written in Python gets. Throws Fault.
  Library(const std::filesystem::path& folder, const Description& description,
          const std::string& python);

  // `name` must be a literal. Throws Fault if there is no such function.
  void* function(const char* name);
  // Whether the FMU has no file that it could want later.
  bool stands_alone() const { return stands_alone_; }

 private:
  void* handle_ = nullptr;
  bool stands_alone_ = false;
  std::unordered_map<const char*, void*> functions_;
};

}  // namespace tactus::fmu
