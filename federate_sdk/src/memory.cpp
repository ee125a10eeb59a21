#include "federate_sdk/src/memory.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

namespace tactus::detail {
namespace {

constexpr protocols::Seconds kBetweenReviews = 2e-3;

// getrusage would count the memory of whatever the process was before it ran this program.
std::uint64_t status_in_bytes(const char* field) {
  const int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  std::array<char, 4096> text{};
  const bool is_read = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  const char* line = is_read ? std::strstr(text.data(), field) : nullptr;
  return line == nullptr ? 0 : std::strtoull(line + std::strlen(field), nullptr, 10) << 10;
}

}  // namespace

std::uint64_t resident_memory() { return status_in_bytes("VmRSS:"); }
std::uint64_t peak_resident_memory() { return status_in_bytes("VmHWM:"); }

MemoryBudget::MemoryBudget(protocols::Engine& engine, std::uint64_t limit)
    : base_(resident_memory()),
      mark_(base_ + (limit == 0 ? kRoomWithoutLimit : limit - std::min(limit, base_)) / 2),
      highest_(base_) {
  // Before any state has been saved, all that is known is that they are on the heap together.
  const std::uint64_t state =
      status_in_bytes("RssAnon:") / std::max<std::size_t>(engine.directory().actors().size(), 1);
  allow(engine, limit == 0 || base_ + state < mark_ ? 1 : 0);
}

void MemoryBudget::allow(protocols::Engine& engine, std::size_t bytes) {
  allowance_ = bytes;
  engine.allow_history(bytes);
}

bool MemoryBudget::grow(protocols::Engine& engine) {
  const protocols::History::Load load = engine.history_load();
  if (load.records == 0) return false;
  const std::uint64_t resident = resident_memory();
  const double taken = std::max<std::uint64_t>(resident - std::min(resident, base_), load.bytes);
  const double left = static_cast<double>(mark_) - static_cast<double>(base_) - taken;
  // It at most doubles, and takes at most half of what is left.
  const double share = std::min(left / 2 / taken, 1.0);
  if (share * load.records < 1) return false;
  allow(engine, load.bytes + static_cast<std::size_t>(share * load.bytes));
  return true;
}

void MemoryBudget::review(protocols::Engine& engine, protocols::Seconds now) {
  if (now - reviewed_at_ < kBetweenReviews || engine.history_load().records == 0) return;
  reviewed_at_ = now;
  const std::uint64_t resident = resident_memory();
  if (resident > std::max(mark_, highest_)) {
    allow(engine, std::min(allowance_, engine.history_load().bytes) / 4 * 3 + 1);
  }
  highest_ = std::max(highest_, resident);
}

}  // namespace tactus::detail
