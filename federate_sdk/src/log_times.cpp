#include "federate_sdk/src/log_times.hpp"

#include <fcntl.h>
#include <stdio_ext.h>
#include <unistd.h>

#include <cstdio>

#include "federate_sdk/src/environment.hpp"

namespace tactus::detail {

void LogTimes::open() {
  path_ = environment("TACTUS_LOG_TIMES");
  if (path_.empty()) return;
  log_ = formats::Descriptor(::open(environment("TACTUS_LOG").c_str(), O_RDONLY | O_CLOEXEC));
}

// Whatever fails here costs only the times.
void LogTimes::look(protocols::Ticks time) {
  looked_at_ = calls_;
  if (!log_) return;
  if (__fpending(stdout) > 0) std::fflush(stdout);
  const off_t size = lseek(log_.get(), 0, SEEK_END);
  if (size <= size_) return;
  size_ = size;
  looked_at_ = calls_ = 0;
  if (!times_) {
    times_ =
        formats::Descriptor(::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
    if (lseek(times_.get(), 0, SEEK_END) == 0) dprintf(times_.get(), "tactus-log-times 1\n");
  }
  dprintf(times_.get(), "%lld %lld\n", static_cast<long long>(size),
          static_cast<long long>(count(time)));
}

}  // namespace tactus::detail
