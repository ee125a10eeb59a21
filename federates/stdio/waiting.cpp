#include "waiting.hpp"

#include <linux/futex.h>
#include <poll.h>
#include <sys/select.h>
#include <sys/syscall.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <vector>

namespace tactus::stdio {
namespace {

namespace fs = std::filesystem;

// Processes come and go while they are looked at, so nothing here throws for a missing file.
std::string text_of(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator at(folder, error), end; !error && at != end; at.increment(error)) {
    entries.push_back(at->path());
  }
  return entries;
}

// "pipe:[1234]", "socket:[1234]" or a path.
std::string target_of(const fs::path& link) {
  std::error_code ignored;
  return fs::read_symlink(link, ignored);
}

std::string own_pipe(const Descriptor& end) {
  return target_of("/proc/self/fd/" + std::to_string(end.get()));
}

// The words that follow each `key`.
std::vector<std::string> values_of(const std::string& text, const std::string& key) {
  std::vector<std::string> values;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (word == key && words >> word) values.push_back(word);
  }
  return values;
}

std::string value_of(const std::string& status, const std::string& key) {
  const auto values = values_of(status, key);
  return values.empty() ? "0" : values.back();
}

template <class T>
bool read_memory(const fs::path& thread, std::uint64_t address, T* into, std::size_t count) {
  const Descriptor memory(open((thread / "mem").c_str(), O_RDONLY | O_CLOEXEC));
  const auto size = static_cast<ssize_t>(count * sizeof(T));
  return pread(memory.get(), into, size, static_cast<off_t>(address)) == size;
}

// Whether no other process can share this address.
bool is_private(const fs::path& thread, std::uint64_t address) {
  std::istringstream maps(text_of(thread / "maps"));
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  char dash = 0;
  for (std::string rights, rest; maps >> std::hex >> first >> dash >> end >> rights;) {
    if (first <= address && address < end) return rights.back() == 'p';
    std::getline(maps, rest);
  }
  return false;
}

// What a sleeping thread waits for.
struct Wait {
  std::vector<int> descriptors;
  bool for_children = false;
  bool for_nothing_else = false;
};

using Arguments = std::array<std::uint64_t, 6>;

Wait polling(const fs::path& thread, const Arguments& arguments, bool endless) {
  std::vector<pollfd> polled(std::min<std::uint64_t>(arguments[1], FD_SETSIZE));
  if (!read_memory(thread, arguments[0], polled.data(), polled.size())) return {};
  Wait wait{{}, false, endless && polled.size() == arguments[1] && !polled.empty()};
  for (const pollfd& each : polled) {
    if (each.fd >= 0) wait.descriptors.push_back(each.fd);
  }
  return wait;
}

Wait selecting(const fs::path& thread, const Arguments& arguments) {
  const auto count = static_cast<int>(arguments[0]);
  fd_set readable{};
  if (count <= 0 || count > FD_SETSIZE ||
      !read_memory(thread, arguments[1], reinterpret_cast<char*>(&readable), (count + 7) / 8)) {
    return {};
  }
  Wait wait{{}, false, arguments[2] == 0 && arguments[3] == 0 && arguments[4] == 0};
  for (int number = 0; number < count; ++number) {
    if (FD_ISSET(number, &readable)) wait.descriptors.push_back(number);
  }
  return wait;
}

Wait wait_in(const fs::path& thread, long call, const Arguments& arguments) {
  const auto whole = [&](std::size_t at) { return static_cast<int>(arguments.at(at)); };
  switch (call) {
    case SYS_read:
    case SYS_readv:
      return {{whole(0)}, false, true};
    case SYS_wait4:
    case SYS_waitid:
      return {{}, true, true};
    case SYS_rt_sigsuspend:  // As a shell waits for its jobs.
      return {{}, true, !text_of(thread / "children").empty()};
    case SYS_futex: {
      const int command = whole(1) & FUTEX_CMD_MASK;
      const bool endless =
          (command == FUTEX_WAIT || command == FUTEX_WAIT_BITSET) && arguments[3] == 0;
      const bool own = (whole(1) & FUTEX_PRIVATE_FLAG) != 0;
      return {{}, false, endless && (own || is_private(thread, arguments[0]))};
    }
#ifdef SYS_poll  // Newer processors have only the later forms of these three.
    case SYS_poll:
      return polling(thread, arguments, whole(2) < 0);
    case SYS_select:
      return selecting(thread, arguments);
    case SYS_epoll_wait:
#endif
    case SYS_epoll_pwait: {
      Wait wait{{}, false, whole(3) < 0};
      const std::string watched = text_of(thread / "fdinfo" / std::to_string(whole(0)));
      for (const auto& number : values_of(watched, "tfd:")) {
        wait.descriptors.push_back(std::stoi(number));
      }
      return wait;
    }
    case SYS_ppoll:
      return polling(thread, arguments, arguments[2] == 0);
    case SYS_pselect6:
      return selecting(thread, arguments);
    default:
      return {};
  }
}

class Look {
 public:
  explicit Look(const Child& child)
      : input_(own_pipe(child.input)), pipes_{own_pipe(child.output)} {
    for (std::vector pending{std::to_string(child.pid)}; !pending.empty();) {
      const std::string process = std::move(pending.back());
      pending.pop_back();
      if (!family_.insert(process).second) continue;
      const auto threads = entries_of("/proc/" + process + "/task");
      all_wait_ = all_wait_ && !threads.empty();
      for (const fs::path& thread : threads) {
        look_at_thread(thread);
        std::ifstream children(thread / "children");
        found_.known = found_.known && children.is_open();
        for (std::string each; children >> each;) pending.push_back(each);
      }
    }
  }

  Waiting result() {
    found_.for_nothing_else = found_.known && found_.for_input && all_wait_ && !pipes_lead_out();
    return found_;
  }

 private:
  void look_at_thread(const fs::path& thread) {
    const std::string status = text_of(thread / "status");
    const std::string state = value_of(status, "State:");
    found_.wake_counts += thread.string() + state + value_of(status, "voluntary_ctxt_switches:");
    if (state == "Z") return;

    const std::string line = text_of(thread / "syscall");
    found_.known = found_.known && !line.empty();
    std::istringstream words(line);
    long call = 0;
    Arguments arguments{};
    words >> call >> std::hex;
    for (std::uint64_t& argument : arguments) words >> argument;
    const Wait wait = state == "S" && words ? wait_in(thread, call, arguments) : Wait{};

    // A shell with a trap on its exit catches every fatal signal, and expects none.
    const std::uint64_t caught = std::stoull(value_of(status, "SigCgt:"), nullptr, 16);
    const auto catches = [&](int signal) { return (caught >> (signal - 1) & 1) != 0; };
    const bool may_have_an_alarm = catches(SIGALRM) && !catches(SIGVTALRM) && !wait.for_children;
    all_wait_ = all_wait_ && wait.for_nothing_else && !may_have_an_alarm;
    for (const int number : wait.descriptors) {
      const std::string target = target_of(thread / "fd" / std::to_string(number));
      if (target == input_) {
        found_.for_input = true;
      } else if (target.rfind("pipe:", 0) == 0) {
        pipes_.insert(target);
      } else if (target != "anon_inode:[eventfd]") {
        all_wait_ = false;
      }
    }
  }

  // A job whose parent has gone is no descendant any more, and may yet answer.
  bool pipes_lead_out() {
    family_.insert({std::to_string(getpid()), "self", "thread-self"});
    for (const fs::path& process : entries_of("/proc")) {
      if (family_.count(process.filename()) != 0) continue;
      for (const fs::path& link : entries_of(process / "fd")) {
        if (pipes_.count(target_of(link)) != 0) return true;
      }
    }
    return false;
  }

  const std::string input_;
  std::set<std::string> pipes_;  // The output, and those that threads wait for.
  std::set<std::string> family_;
  bool all_wait_ = true;
  Waiting found_;
};

}  // namespace

Waiting look_at(const Child& child) {
  return unread_bytes(child.input) == 0 ? Look(child).result() : Waiting{};
}

}  // namespace tactus::stdio
