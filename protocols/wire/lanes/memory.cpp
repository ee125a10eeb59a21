#include "protocols/wire/lanes/memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <utility>

#include "protocols/wire/address.hpp"

namespace tactus::wire {

Descriptor make_memory(std::size_t size) {
  // It counts as a file, and to pass the limit on those is fatal.
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur < size)
    return Descriptor();
  Descriptor memory(memfd_create(kNameOfLanes, MFD_CLOEXEC | MFD_ALLOW_SEALING));
  const bool made = memory && ftruncate(memory.get(), static_cast<off_t>(size)) == 0 &&
                    fcntl(memory.get(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_SEAL) == 0;
  return made ? std::move(memory) : Descriptor();
}

std::shared_ptr<void> map_memory(const Descriptor& memory, std::size_t size) {
  struct stat status{};
  if (fstat(memory.get(), &status) != 0 || std::cmp_less(status.st_size, size)) return nullptr;
  void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, memory.get(), 0);
  if (start == MAP_FAILED) return nullptr;
  madvise(start, size, MADV_DONTFORK);
  return {start, [size](void* mapped) { munmap(mapped, size); }};
}

}  // namespace tactus::wire
