// Serves the page of a run that is going on, with its controls, and the metrics for Prometheus.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <string>

namespace tactus::rti {

// Until the run has ended, or a signal comes. Port 0 is any free one. Throws Mistake.
void serve_page_of(const std::filesystem::path& run_folder, std::uint16_t port);

// The same in a process of its own, so that no browser can hold the run up.
class LivePage {
 public:
  // Throws Mistake if the port is taken.
  explicit LivePage(std::uint16_t port);
  LivePage(const LivePage&) = delete;
  LivePage& operator=(const LivePage&) = delete;
  // Gives an open page a moment to fetch the result.
  ~LivePage();

  // Prints the page's address.
  void show(const std::filesystem::path& run_folder);

 private:
  int socket_ = -1;
  pid_t server_ = -1;
  std::string address_;
};

}  // namespace tactus::rti
