// Answers ZeroMQ when it asks whose a key is (ZAP). Only this folder includes it.
#pragma once

#include <zmq.hpp>

#include <map>
#include <string>
#include <thread>

#include "protocols/wire/keys.hpp"

namespace tactus::wire {

class Doorman {
 public:
  // It has a thread, so that handshakes go on while the process is busy.
  Doorman(zmq::context_t& context, const Keys& keys);
  ~Doorman();

  // Whose key the frame came with; empty if with none.
  static std::string holder_of(const zmq::message_t& frame);

 private:
  void serve();

  zmq::context_t& context_;
  zmq::socket_t socket_;
  std::map<std::string, std::string> holders_;  // By public key.
  std::thread thread_;
};

}  // namespace tactus::wire
