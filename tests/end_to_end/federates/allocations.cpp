// Preloaded, it counts a process's calls of malloc. At the exit it writes the count to the folder
// $COUNT_ALLOCATIONS, under the federate's name or "rti".
#include <atomic>
#include <cstdlib>
#include <fstream>
#include <string>

// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" void* __libc_malloc(std::size_t size);

namespace {

std::atomic<unsigned long> allocations;

[[gnu::destructor]] void report() {
  const char* folder = std::getenv("COUNT_ALLOCATIONS");
  const char* name = std::getenv("TACTUS_FEDERATE");
  if (folder == nullptr) return;
  std::ofstream(std::string(folder) + "/" + (name != nullptr ? name : "rti")) << allocations;
}

}  // namespace

extern "C" void* malloc(std::size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}
