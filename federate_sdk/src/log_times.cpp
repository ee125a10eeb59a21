#include "federate_sdk/src/log_times.hpp"

#include <fcntl.h>
#include <stdio_ext.h>
#include <unistd.h>

#include <cstdio>

#include "federate_sdk/src/environment.hpp"

namespace tactus::detail {

void LogTimes::open() {
  path_ = environment("TACTUS_LOG_TIMES");
  if (!path_.empty()) log_ = ::open(environment("TACTUS_LOG").c_str(), O_RDONLY | O_CLOEXEC);
}

LogTimes::~LogTimes() {
  for (const int descriptor : {log_, times_}) {
    if (descriptor >= 0) close(descriptor);
  }
}

// Whatever fails here costs only the times.
void LogTimes::look(protocols::Ticks time) {
  looked_at_ = calls_;
  if (log_ < 0) return;
  if (__fpending(stdout) > 0) std::fflush(stdout);
  const off_t size = lseek(log_, 0, SEEK_END);
  if (size <= size_) return;
  size_ = size;
  looked_at_ = calls_ = 0;
  if (times_ < 0) {
    times_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (lseek(times_, 0, SEEK_END) == 0) dprintf(times_, "tactus-log-times 1\n");
  }
  dprintf(times_, "%lld %lld\n", static_cast<long long>(size), static_cast<long long>(count(time)));
}

}  // namespace tactus::detail
