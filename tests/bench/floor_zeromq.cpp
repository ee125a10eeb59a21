// The floor over a ROUTER and DEALERs on loopback, with blocking calls.
#include <unistd.h>
#include <zmq.hpp>

#include <stdexcept>
#include <string>
#include <vector>

#include "floor.hpp"

namespace tactus::floor {
namespace {

using Address = std::array<char, 128>;

void deal(int address_pipe, int place) {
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

}  // namespace

double over_zeromq(const Plan& plan) {
  std::array<int, 2> address_pipe{};
  if (pipe(address_pipe.data()) != 0) throw std::runtime_error("there is no pipe");
  std::vector<std::string> names;
  for (int place = 0; place < plan.size; ++place) {
    names.push_back(std::to_string(place));
    if (fork() != 0) continue;
    close(address_pipe[1]);
    deal(address_pipe[0], place);
    _exit(0);
  }

  zmq::context_t context;
  zmq::socket_t socket(context, zmq::socket_type::router);
  socket.bind("tcp://127.0.0.1:*");
  Address address{};
  socket.get(zmq::sockopt::last_endpoint).copy(address.data(), address.size() - 1);
  for (int place = 0; place < plan.size; ++place) {
    if (write(address_pipe[1], address.data(), address.size()) < 0)
      throw std::runtime_error("nobody reads the address");
  }
  const auto grant = [&](std::size_t place, const Body& body) {
    socket.send(zmq::buffer(names[place]), zmq::send_flags::sndmore);
    socket.send(zmq::buffer(body));
  };
  const auto await = [&](int requests) {
    Body body{};
    for (int frame = 0; frame < 2 * requests; ++frame) (void)socket.recv(zmq::buffer(body));
  };
  return broker(plan, grant, await);
}

}  // namespace tactus::floor
