// The floor: a broker and N processes that exchange one 64-byte request and one grant a step over
// ZeroMQ, and do nothing else. Prints steps a second.
//
//   floor lockstep|ring N tcp|ipc SECONDS
#include <sys/wait.h>
#include <unistd.h>
#include <zmq.hpp>

#include <array>
#include <chrono>
#include <iostream>
#include <string>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;
using Body = std::array<char, 64>;
using Address = std::array<char, 128>;

constexpr char kStop = 1;

void work(int address_pipe, int place) {
  Address address{};
  if (read(address_pipe, address.data(), address.size()) <= 0) return;
  zmq::context_t context;
  zmq::socket_t socket(context, zmq::socket_type::dealer);
  socket.set(zmq::sockopt::routing_id, std::to_string(place));
  socket.connect(address.data());
  for (Body body{}; body[0] != kStop;) {
    socket.send(zmq::buffer(body));
    (void)socket.recv(zmq::buffer(body));
  }
}

double broker(zmq::socket_t& socket, bool ring, int size, double seconds) {
  std::vector<std::string> names(size);
  for (int place = 0; place < size; ++place) names[place] = std::to_string(place);
  Body body{};
  const auto await = [&](int requests) {
    for (int frame = 0; frame < 2 * requests; ++frame) (void)socket.recv(zmq::buffer(body));
  };
  const auto grant = [&](std::size_t place) {
    socket.send(zmq::buffer(names[place]), zmq::send_flags::sndmore);
    socket.send(zmq::buffer(body));
  };

  await(size);
  const auto began = Clock::now();
  std::size_t steps = 0;
  double elapsed = 0;
  for (; elapsed < seconds; ++steps) {
    for (int place = 0; place < (ring ? 1 : size); ++place) grant(ring ? steps % size : place);
    await(ring ? 1 : size);
    elapsed = std::chrono::duration<double>(Clock::now() - began).count();
  }
  body[0] = kStop;
  for (int place = 0; place < size; ++place) grant(place);
  return static_cast<double>(steps) / elapsed;
}

int run(const std::vector<std::string>& words) {
  const int size = std::stoi(words.at(2));
  std::array<int, 2> address_pipe{};
  if (pipe(address_pipe.data()) != 0) return 1;
  for (int place = 0; place < size; ++place) {
    if (fork() != 0) continue;
    close(address_pipe[1]);
    work(address_pipe[0], place);
    return 0;
  }

  zmq::context_t context;
  zmq::socket_t socket(context, zmq::socket_type::router);
  socket.bind(words.at(3) == "tcp" ? "tcp://127.0.0.1:*"
                                   : "ipc://@tactus-floor-" + std::to_string(getpid()));
  Address address{};
  socket.get(zmq::sockopt::last_endpoint).copy(address.data(), address.size() - 1);
  for (int place = 0; place < size; ++place) {
    if (write(address_pipe[1], address.data(), address.size()) < 0) return 1;
  }
  std::cout << broker(socket, words.at(1) == "ring", size, std::stod(words.at(4))) << '\n';
  while (wait(nullptr) > 0) {
  }
  return 0;
}

}  // namespace

int main(int count, char** words) {
  try {
    return run({words, words + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
