#include "scratch_folder.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <string>

#include "fault.hpp"

namespace tactus::fmu {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPrefix = "tactus-fmu-unpacked-";
constexpr int kSocket = 3;

struct Answer {
  int error = 0;
  std::array<char, PATH_MAX> path{};
};

fs::path parent_folder() {
  const char* chosen = std::getenv("TMPDIR");
  std::error_code ignored;
  return fs::absolute(chosen != nullptr && *chosen != '\0' ? chosen : "/tmp", ignored);
}

// A folder is in use while its janitor holds this lock. None if it cannot be had.
formats::Descriptor lock(const fs::path& folder, int how) {
  formats::Descriptor held(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW));
  if (held && flock(held.get(), how) != 0) held.close();
  return held;
}

void remove_abandoned(const fs::path& parent) {
  std::error_code error;
  for (fs::directory_iterator each(parent, error); !error && each != fs::directory_iterator();
       each.increment(error)) {
    if (each->path().filename().string().rfind(kPrefix, 0) != 0) continue;
    const formats::Descriptor held = lock(each->path(), LOCK_EX | LOCK_NB);
    if (!held) continue;
    struct stat status{};
    std::error_code ignored;
    if (fstat(held.get(), &status) == 0 && status.st_uid == geteuid()) {
      fs::remove_all(each->path(), ignored);
    }
  }
}

Answer make_folder(const fs::path& parent) {
  Answer answer;
  // Until it is locked, another janitor may take a new folder for an abandoned one.
  do {
    (parent / kPrefix).concat("XXXXXX").string().copy(answer.path.data(), answer.path.size() - 1);
    if (mkdtemp(answer.path.data()) == nullptr) return {errno, {}};
    lock(answer.path.data(), LOCK_SH).release();  // It is held until the janitor exits.
  } while (access(answer.path.data(), F_OK) != 0);
  return answer;
}

void wait_for_the_end() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  std::array<pollfd, 2> ready{{{kSocket, POLLIN, 0}, {signalfd(-1, &signals, 0), POLLIN, 0}}};
  while (poll(ready.data(), ready.size(), -1) < 0 && errno == EINTR) {
  }
  // The launcher follows SIGTERM with SIGKILL a second later, and an FMU may ignore the first.
  constexpr int kPatienceMilliseconds = 300;
  poll(ready.data(), 1, kPatienceMilliseconds);
}

[[noreturn]] void be_janitor(int socket) {
  prctl(PR_SET_NAME, "tactus-janitor");
  dup2(socket, kSocket);
  closefrom(kSocket + 1);
  const fs::path parent = parent_folder();
  const Answer answer = make_folder(parent);
  send(kSocket, &answer, sizeof answer, MSG_NOSIGNAL);
  if (answer.error != 0) _exit(1);
  remove_abandoned(parent);
  wait_for_the_end();
  std::error_code ignored;
  fs::remove_all(answer.path.data(), ignored);
  _exit(0);
}

// The janitor leaves our process group, so that it outlives a kill of the group, and is no child of
// ours, so that the launcher adopts it and warns it before the end.
[[noreturn]] void start_janitor(int socket) {
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  setsid();
  if (fork() == 0) be_janitor(socket);
  _exit(0);
}

}  // namespace

ScratchFolder::ScratchFolder() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    error_ = errno;
    return;
  }
  socket_ = formats::Descriptor(ends[0]);
  const pid_t child = fork();
  if (child == 0) {
    socket_.close();
    start_janitor(ends[1]);
  }
  close(ends[1]);
  if (child > 0) waitpid(child, nullptr, 0);
  Answer answer;
  const bool answered = recv(socket_.get(), &answer, sizeof answer, MSG_WAITALL) == sizeof answer;
  error_ = answered ? answer.error : EAGAIN;  // What a failed fork says.
  path_ = answer.path.data();
}

const fs::path& ScratchFolder::path() const {
  if (error_ == 0) return path_;
  throw Fault("no folder to unpack it in can be made in " + parent_folder().string() + ": " +
              std::strerror(error_) + ". Set TMPDIR to another place");
}

void ScratchFolder::remove() {
  if (!socket_) return;
  shutdown(socket_.get(), SHUT_WR);
  char nothing = 0;
  while (recv(socket_.get(), &nothing, 1, 0) < 0 && errno == EINTR) {
  }
  socket_.close();
  std::error_code ignored;
  if (error_ == 0) fs::remove_all(path_, ignored);  // Someone may have killed the janitor.
}

}  // namespace tactus::fmu
