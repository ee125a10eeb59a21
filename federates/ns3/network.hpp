// An ordinary ns-3 model, which knows nothing of Tactus: two hosts exchange UDP messages over one
// link, and share its way up with other traffic.
#pragma once

#include <ns3/data-rate.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/point-to-point-helper.h>
#include <ns3/random-variable-stream.h>
#include <ns3/socket.h>
#include <ns3/udp-socket-factory.h>

#include <array>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

class Network {
 public:
  using Message = std::vector<double>;
  enum Host { kField, kCentre };  // Messages go up from the field to the centre, and down again.

  struct Settings {
    double rate = 1e6;    // Bits a second.
    double delay = 0.01;  // Seconds.
    double load = 100;    // Packets of other traffic a second, at random times.
    std::string trace;    // A file for ns-3's ASCII trace.
  };

  explicit Network(const Settings& settings) : load_(settings.load) {
    hosts_.Create(2);
    ns3::PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", ns3::DataRateValue(ns3::DataRate(settings.rate)));
    link.SetChannelAttribute("Delay", ns3::TimeValue(ns3::Seconds(settings.delay)));
    const ns3::NetDeviceContainer devices = link.Install(hosts_);
    ns3::InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(hosts_);
    const auto addresses = ns3::Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);

    for (const Host host : {kField, kCentre}) {
      const auto peer = addresses.GetAddress(1 - host);
      sockets_[host] = open(host, kMessagePort, peer);
      sockets_[host]->SetRecvCallback(ns3::MakeCallback(&Network::receive, this));
      others_[host] = open(host, kOtherPort, peer);
      others_[host]->ShutdownRecv();
    }
    if (load_ > 0) ns3::Simulator::ScheduleWithContext(id(kField), gap(), &Network::chatter, this);

    if (settings.trace.empty()) return;
    const auto stream = ns3::AsciiTraceHelper().CreateFileStream(settings.trace);
    stream->GetStream()->precision(15);
    link.EnableAsciiAll(stream);
  }

  std::uint32_t id(Host host) const { return hosts_.Get(host)->GetId(); }

  void send(Host from, const Message& message) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(message.data());
    if (sockets_[from]->Send(bytes, message.size() * sizeof(double), 0) < 0) {
      throw std::length_error("the message is too long for UDP");
    }
  }

  std::function<void(Host, const Message&)> on_arrival = [](Host, const Message&) {};

 private:
  static constexpr std::uint16_t kMessagePort = 4000;
  static constexpr std::uint16_t kOtherPort = 4001;
  static constexpr std::uint32_t kOtherBytes = 500;

  ns3::Ptr<ns3::Socket> open(Host host, std::uint16_t port, ns3::Ipv4Address peer) const {
    auto socket = ns3::Socket::CreateSocket(hosts_.Get(host), ns3::UdpSocketFactory::GetTypeId());
    socket->Bind(ns3::InetSocketAddress(ns3::Ipv4Address::GetAny(), port));
    socket->Connect(ns3::InetSocketAddress(peer, port));
    return socket;
  }

  // NOLINTNEXTLINE(performance-unnecessary-value-param): ns-3 sets the signature.
  void receive(ns3::Ptr<ns3::Socket> socket) {
    while (const auto packet = socket->Recv()) {
      Message message(packet->GetSize() / sizeof(double));
      packet->CopyData(reinterpret_cast<std::uint8_t*>(message.data()), packet->GetSize());
      on_arrival(socket == sockets_[kField] ? kField : kCentre, message);
    }
  }

  ns3::Time gap() const { return ns3::Seconds(gaps_->GetValue(1 / load_, 0)); }

  void chatter() {
    others_[kField]->Send(ns3::Create<ns3::Packet>(kOtherBytes));
    ns3::Simulator::Schedule(gap(), &Network::chatter, this);
  }

  double load_;
  ns3::NodeContainer hosts_;
  std::array<ns3::Ptr<ns3::Socket>, 2> sockets_, others_;
  ns3::Ptr<ns3::ExponentialRandomVariable> gaps_ =
      ns3::CreateObject<ns3::ExponentialRandomVariable>();
};
