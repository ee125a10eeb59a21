#include "rti/report/live_page.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>
#include <system_error>

#include "rti/federation/federation.hpp"
#include "rti/interruption.hpp"
#include "rti/observation/contact.hpp"
#include "rti/output/printing.hpp"
#include "rti/report/site.hpp"

namespace tactus::rti {
namespace {

void say(int socket, const std::string& text) {
  send(socket, text.data(), text.size(), MSG_NOSIGNAL);
}

// Empty once the other end has closed.
std::string hear(int socket) {
  std::array<char, PATH_MAX> text{};
  const ssize_t size = TEMP_FAILURE_RETRY(recv(socket, text.data(), text.size(), 0));
  return {text.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

[[noreturn]] void serve_for_parent(int socket, std::uint16_t port) {
  prctl(PR_SET_NAME, "tactus-page");
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The terminal's signals are for the run, and its result is still to be shown.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
  try {
    Site site(port);
    say(socket, site.address());
    if (const std::string folder = hear(socket); !folder.empty()) {
      site.open(folder);
      hear(socket);
      site.close();
    }
  } catch (const std::exception& error) {
    say(socket, error.what());
  }
  _exit(0);
}

}  // namespace

void serve_page_of(const std::filesystem::path& run_folder, std::uint16_t port) {
  Site site(port);
  site.open(run_folder);
  print_note("The page is at " + site.address());
  while (interruption() == 0 && is_going_on(run_folder)) poll(nullptr, 0, 100);
  if (interruption() == 0) site.close();
}

LivePage::LivePage(std::uint16_t port) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) == 0) server_ = fork();
  if (server_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start the page");
  close(ends[server_ == 0 ? 0 : 1]);
  if (server_ == 0) serve_for_parent(ends[1], port);
  socket_ = ends[0];
  address_ = hear(socket_);
  if (address_.starts_with("http")) return;
  close(socket_);
  waitpid(server_, nullptr, 0);
  throw Mistake(address_.empty() ? "the page's server has died" : address_);
}

// Other children have the socket too, so closing it would not do.
LivePage::~LivePage() {
  shutdown(socket_, SHUT_RDWR);
  close(socket_);
  TEMP_FAILURE_RETRY(waitpid(server_, nullptr, 0));
}

void LivePage::show(const std::filesystem::path& run_folder) {
  say(socket_, run_folder);
  print_note("The page is at " + address_);
}

}  // namespace tactus::rti
