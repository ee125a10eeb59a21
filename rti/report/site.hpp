// The web server of a live page. It listens on loopback, and is an observer like any other.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

namespace tactus::rti {

class Site {
 public:
  // Throws Mistake if the port is taken.
  explicit Site(std::uint16_t port);
  ~Site();

  // With the token, without which it tells only the metrics.
  std::string address() const;

  // Starts to serve, on threads of its own.
  void open(const std::filesystem::path& run_folder);
  // Once the run is over: waits a moment, if a page is open and has not got the result.
  void close();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace tactus::rti
