#include "protocols/wire/doorman.hpp"

#include <vector>

#include "protocols/wire/thread.hpp"

namespace tactus::wire {
namespace {

constexpr const char* kAddress = "inproc://zeromq.zap.01";

}  // namespace

Doorman::Doorman(zmq::context_t& context, const Keys& keys)
    : context_(context), socket_(context, zmq::socket_type::rep) {
  for (const auto& [holder, key] : keys.known) holders_[{key.begin(), key.end()}] = holder;
  socket_.set(zmq::sockopt::linger, 0);
  socket_.bind(kAddress);
  thread_ = thread_without_signals([this] { serve(); });
}

Doorman::~Doorman() {
  context_.shutdown();
  thread_.join();
}

std::string Doorman::holder_of(const zmq::message_t& frame) {
  const char* holder = zmq_msg_gets(frame.handle(), "User-Id");
  return holder == nullptr ? "" : holder;
}

// The frames are those of ZeroMQ's RFC 27.
void Doorman::serve() {
  for (;;) {
    std::vector<std::string> request;
    zmq::message_t frame;
    do {
      while (zmq_msg_recv(frame.handle(), socket_.handle(), 0) < 0) {
        if (errno != EINTR) return;
      }
      request.push_back(frame.to_string());
    } while (frame.more());
    request.resize(7);
    const auto found = request[5] == "CURVE" ? holders_.find(request[6]) : holders_.end();
    const bool known = found != holders_.end();
    const std::string holder = known ? found->second : "";
    for (const std::string& part :
         std::vector<std::string>{"1.0", request[1], known ? "200" : "400", "", holder}) {
      zmq_send(socket_.handle(), part.data(), part.size(), ZMQ_SNDMORE);
    }
    zmq_send(socket_.handle(), "", 0, 0);
  }
}

}  // namespace tactus::wire
