// Small ns-3 programs, one for each `mode`, that publish what the simulator does and when.
#include <ns3/nstime.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simulator.h>
#include <tactus/ns3.hpp>

#include <iostream>
#include <stdexcept>

using ns3::Seconds;
using ns3::Simulator;

namespace {

constexpr std::uint32_t kNode = 7;

void probe() {
  auto federate = tactus::Federate::join();
  const auto mode = federate.param<std::string>("mode");
  if (mode == "own-run") ns3::RngSeedManager::SetRun(42);
  tactus::Ns3 simulator(federate);
  ns3::Time::SetResolution(
      static_cast<ns3::Time::Unit>(federate.param<int>("unit", ns3::Time::NS)));

  const auto notes = federate.output<std::string>("note");
  const auto echo = federate.output<int>("echo");
  const auto note = [&](const std::string& what) {
    notes.publish(what + " at " + std::to_string(Simulator::Now().GetTimeStep()));
  };
  federate.attribute<double>("run").set(ns3::RngSeedManager::GetRun());
  simulator.on<int>("in", kNode, [&](int value, const tactus::Id& sender) {
    note(std::to_string(value) + " from " + sender.name() + " in node " +
         std::to_string(Simulator::GetContext()));
    Simulator::ScheduleNow([&echo, value] { echo.publish(value); });
  });
  for (const double time : federate.param<std::vector<double>>("timers", {})) {
    Simulator::Schedule(ns3::TimeStep(time), [&] { note("timer"); });
  }

  if (mode == "cancel") Simulator::Schedule(Seconds(5), [&] { note("cancelled"); }).Cancel();
  if (mode == "throw")
    Simulator::Schedule(Seconds(2), [] { throw std::runtime_error("no route"); });
  if (mode == "stop" || mode == "ahead") Simulator::Stop(Seconds(2));
  if (mode == "ahead") Simulator::Run();
  if (mode == "stop" && simulator.run()) {
    note("stopped");
    Simulator::Stop(Seconds(2));
  }
  const bool stopped = simulator.run();
  if (stopped) note("stopped");
  std::cout << "run gave " << stopped << " at " << Simulator::Now().GetTimeStep() << '\n';
  Simulator::Destroy();
}

}  // namespace

int main() try {
  probe();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
