#include "library.hpp"

#include <dlfcn.h>

#include <set>

#include "fault.hpp"
#include "python.hpp"

namespace tactus::fmu {
namespace {

namespace fs = std::filesystem;

#ifdef __aarch64__
constexpr const char* kPlatform = "aarch64-linux";
#else
constexpr const char* kPlatform = "x86_64-linux";
#endif

std::set<std::string> names_in(const fs::path& folder) {
  std::set<std::string> names;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(folder, absent)) {
    names.insert(entry.path().filename());
  }
  return names;
}

fs::path find_binary(const fs::path& folder, const Description& description) {
  const std::string name = description.identifier + ".so";
  const char* standard = description.version == 2 ? "linux64" : kPlatform;
  for (const char* platform : {kPlatform, standard}) {
    fs::path binary = folder / "binaries" / platform / name;
    if (fs::is_regular_file(binary)) return binary;
  }
  std::string others;
  for (const std::string& platform : names_in(folder / "binaries")) {
    if (platform != standard)
      others += (others.empty() ? ". It has binaries for " : ", ") + platform;
  }
  if (others.empty() && fs::exists(folder / "sources")) others = ". It has sources: compile them";
  throw Fault("it has no binary for this platform, binaries/" + std::string(standard) + "/" + name +
              others);
}

// The loader does not look beside a library for those that it needs, so they are loaded first.
void* load(const fs::path& binary, const std::string& python, std::set<std::string>& tried) {
  while (true) {
    if (void* handle = dlopen(binary.c_str(), RTLD_NOW | RTLD_LOCAL)) return handle;
    std::string error = dlerror();
    const std::string culprit = error.substr(0, error.find(':'));
    const fs::path beside = binary.parent_path() / culprit;
    const bool needs_python = error.find("undefined symbol: Py") != std::string::npos ||
                              error.find("undefined symbol: _Py") != std::string::npos;
    if (needs_python && tried.insert("").second) {
      load_python(python);
    } else if (beside != culprit && fs::is_regular_file(beside) && tried.insert(culprit).second) {
      load(beside, python, tried);
    } else {
      const std::string folder = binary.parent_path().string() + "/";
      if (error.rfind(folder, 0) == 0) error.erase(0, folder.size());
      throw Fault("its binary cannot be loaded: " + error);
    }
  }
}

}  // namespace

Library::Library(const fs::path& folder, const Description& description,
                 const std::string& python) {
  const fs::path binary = find_binary(folder, description);
  stands_alone_ = names_in(binary.parent_path()).size() == 1 && !fs::exists(folder / "resources");
  std::set<std::string> tried;
  handle_ = load(binary, python, tried);
}

void* Library::function(const char* name) {
  void*& function = functions_[name];
  if (function == nullptr) function = dlsym(handle_, name);
  if (function == nullptr) throw Fault(std::string("its binary has no function ") + name);
  return function;
}

}  // namespace tactus::fmu
