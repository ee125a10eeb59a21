// A temporary folder for launched scripts, and a way to follow their processes without sleeping.
#pragma once

#include <fcntl.h>
#include <gtest/gtest.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "rti/launch/launcher.hpp"

namespace tactus::rti {

inline constexpr std::chrono::seconds kLongEnough{20};

inline bool becomes_readable(int descriptor, std::chrono::milliseconds patience) {
  pollfd ready{descriptor, POLLIN, 0};
  return poll(&ready, 1, static_cast<int>(patience.count())) == 1;
}

inline std::string text_of(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

// A handle that keeps to one process even if its id is reused.
class Process {
 public:
  explicit Process(pid_t pid) : pid_(pid), handle_(syscall(SYS_pidfd_open, pid, 0)) {
    if (handle_ < 0) throw std::runtime_error("no process " + std::to_string(pid));
  }
  Process(Process&& other) noexcept : pid_(other.pid_), handle_(std::exchange(other.handle_, -1)) {}
  ~Process() { close(handle_); }

  pid_t pid() const { return pid_; }
  void signal(int number) const { syscall(SYS_pidfd_send_signal, handle_, number, nullptr, 0); }
  bool ends_within(std::chrono::milliseconds patience) const {
    return becomes_readable(handle_, patience);
  }
  bool has_ended() const { return ends_within({}); }

  // A field of /proc/PID/status.
  std::string status(const std::string& field) const {
    const std::string all = "\n" + text_of("/proc/" + std::to_string(pid_) + "/status");
    const std::size_t start = all.find("\n" + field + ":\t") + field.size() + 3;
    return all.substr(start, all.find('\n', start) - start);
  }
  Process parent() const { return Process(std::stoi(status("PPid"))); }

 private:
  pid_t pid_;
  int handle_;
};

class LaunchTest : public testing::Test {
 protected:
  LaunchTest() {
    std::string name = std::filesystem::temp_directory_path() / "tactus-launch-XXXXXX";
    folder_ = std::filesystem::canonical(mkdtemp(name.data()));
    mkfifo((folder_ / "pids").c_str(), 0600);
    pids_ = open((folder_ / "pids").c_str(), O_RDWR | O_CLOEXEC);
  }
  ~LaunchTest() override {
    close(pids_);
    std::filesystem::remove_all(folder_);
  }

  Launch command(const std::string& name, std::vector<std::string> words) const {
    return {name, std::move(words), folder_, folder_ / (name + ".log"), {}};
  }
  Launch script(const std::string& name, const std::string& text) const {
    return command(name, {"sh", "-c", text});
  }
  std::string log_of(const std::string& name) const { return text_of(folder_ / (name + ".log")); }

  // The next process whose id a script writes to the file "pids".
  Process announced() const {
    std::string line;
    for (char c = 0; c != '\n'; line += c) {
      if (!becomes_readable(pids_, kLongEnough) || read(pids_, &c, 1) != 1) {
        throw std::runtime_error("no process has announced itself");
      }
    }
    return Process(std::stoi(line));
  }

  static std::vector<Exit> all_exits(Launcher& launcher) {
    std::vector<Exit> all;
    while (!launcher.running().empty()) {
      const std::vector<Exit> some = launcher.exits(kLongEnough);
      if (some.empty()) throw std::runtime_error(launcher.running().front() + " does not end");
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }

  static Exit run(const Launch& launch, const std::vector<std::string>& environment = {}) {
    Launcher launcher({launch});
    launcher.start(environment);
    return all_exits(launcher).at(0);
  }

  std::filesystem::path folder_;

 private:
  int pids_ = -1;
};

}  // namespace tactus::rti
