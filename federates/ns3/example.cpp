// Carries other federates' messages across an ns-3 network.
//
// `tactus-ns3 --alone END TIME...` runs the same network with no federation until END, and sends a
// message up at each TIME, in nanoseconds. It writes the trace alone.tr.
#include <tactus/ns3.hpp>

#include <iostream>

#include "network.hpp"

namespace {

using Message = Network::Message;

Network::Settings read_settings(tactus::Federate& federate) {
  Network::Settings settings;
  settings.rate = federate.param("rate", settings.rate);
  settings.delay = federate.param("delay", settings.delay);
  settings.load = federate.param("load", settings.load);
  settings.trace = federate.param("trace", settings.trace);
  if (!(settings.rate >= 1)) federate.reject_param("rate", "must be at least 1");
  if (!(settings.delay >= 0)) federate.reject_param("delay", "must not be negative");
  if (!(settings.load >= 0)) federate.reject_param("load", "must not be negative");
  return settings;
}

void run_federated() {
  auto federate = tactus::Federate::join();
  tactus::Ns3 simulator(federate);
  Network network(read_settings(federate));

  simulator.on<Message>("send_up", network.id(Network::kField),
                        [&](const Message& message) { network.send(Network::kField, message); });
  simulator.on<Message>("send_down", network.id(Network::kCentre),
                        [&](const Message& message) { network.send(Network::kCentre, message); });

  const auto up = federate.output<Message>("up");
  const auto down = federate.output<Message>("down");
  network.on_arrival = [&](Network::Host host, const Message& message) {
    (host == Network::kCentre ? up : down).publish(message);
  };

  simulator.run();  // In place of Simulator::Run().
  ns3::Simulator::Destroy();
}

void run_alone(const std::vector<std::string>& words) {
  Network::Settings settings;
  settings.trace = "alone.tr";
  Network network(settings);
  for (std::size_t word = 2; word < words.size(); ++word) {
    ns3::Simulator::ScheduleWithContext(network.id(Network::kField),
                                        ns3::NanoSeconds(std::stoll(words[word])), &Network::send,
                                        &network, Network::kField, Message{0.0});
  }
  ns3::Simulator::Stop(ns3::NanoSeconds(std::stoll(words[1])));
  ns3::Simulator::Run();
  ns3::Simulator::Destroy();
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.empty()) {
    run_federated();
  } else if (words.size() >= 2 && words[0] == "--alone") {
    run_alone(words);
  } else {
    std::cerr << "usage: tactus-ns3 [--alone END TIME...]\n";
    return 2;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
