#include "tactus/ns3.hpp"

#include <ns3/global-value.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/scheduler.h>
#include <ns3/simulator-impl.h>
#include <ns3/simulator.h>

#include <array>
#include <cstdlib>

#include "../follower.hpp"

namespace tactus {
namespace {

using federates::Follower;
using ns3::Simulator;

Follower::Units now() { return Simulator::Now().GetTimeStep(); }

Follower::Wide femtoseconds_in_unit() {
  // From each of ns3::Time::Unit to the next: years, days, hours, minutes, seconds and so on.
  constexpr std::array<unsigned, ns3::Time::FS> kFactors{365,  24,   60,   60,  1000,
                                                         1000, 1000, 1000, 1000};
  Follower::Wide count = 1;
  for (std::size_t unit = ns3::Time::GetResolution(); unit < kFactors.size(); ++unit) {
    count *= kFactors[unit];
  }
  return count;
}

// Stands in front of ns-3's event queue, and lets no event out before the federation is there.
// Only a scheduler sees the next event's time, and one can be put in at any point of a program.
class Gate final : public ns3::Scheduler {
 public:
  // Set only while the simulator runs. It is global because ns-3 is, and makes the gate itself.
  static inline Follower* follower = nullptr;
  // None before the first run, or if the program has since set a scheduler of its own.
  static inline int count = 0;

  static ns3::TypeId GetTypeId() {
    static const auto id =
        ns3::TypeId("tactus::Gate").SetParent<Scheduler>().AddConstructor<Gate>();
    return id;
  }

  Gate() {
    ns3::TypeIdValue type;
    ns3::GlobalValue::GetValueByName("SchedulerType", type);
    ns3::ObjectFactory factory;
    factory.SetTypeId(type.Get());
    queue_ = factory.Create<Scheduler>();
    ++count;
  }
  ~Gate() override { --count; }

  void Insert(const Event& event) override { queue_->Insert(event); }
  void Remove(const Event& event) override { queue_->Remove(event); }
  Event PeekNext() const override { return queue_->PeekNext(); }
  // An input may always come.
  bool IsEmpty() const override { return follower == nullptr && queue_->IsEmpty(); }

  Event RemoveNext() override {
    if (follower == nullptr) return queue_->RemoveNext();
    const auto own = next_time();
    const auto due = follower->await(own);
    if (!due) return last_event(own);
    while (follower->has_arrival(*due)) {
      Follower::Arrival arrival = follower->take_arrival();
      const std::uint32_t node = arrival.listener->context;
      Simulator::ScheduleWithContext(
          node, ns3::TimeStep(*due - now()),
          ns3::MakeEvent([arrival = std::move(arrival)] { arrival.deliver(); }));
    }
    const Event event = queue_->RemoveNext();
    latest_ = event.key;
    return event;
  }

 private:
  // ns-3 leaves a cancelled event in the queue, where it would wake the federate and delay the end.
  std::optional<Follower::Units> next_time() {
    while (!queue_->IsEmpty()) {
      const Event event = queue_->PeekNext();
      if (!event.impl->IsCancelled()) return event.key.m_ts;
      queue_->RemoveNext().impl->Unref();
    }
    return {};
  }

  // Stops the simulator with its clock at the federation's end. The key expires no other event.
  Event last_event(std::optional<Follower::Units> own) const {
    const Follower::Units end = follower->now();
    const Follower::Units time = std::max(now(), std::min(end, own.value_or(end)));
    return {ns3::MakeEvent([] { Simulator::Stop(); }),
            {time, time == latest_.m_ts ? latest_.m_uid : 0, Simulator::NO_CONTEXT}};
  }

  ns3::Ptr<Scheduler> queue_;
  EventKey latest_{};
};

// A choice of 1, the default, can be seen only in the environment.
bool run_number_is_chosen() {
  const char* globals = std::getenv("NS_GLOBAL_VALUE");
  return ns3::RngSeedManager::GetRun() != 1 ||
         (globals != nullptr && std::string_view(globals).find("RngRun=") != std::string::npos);
}

void install_gate() {
  const std::string kind = Simulator::GetImplementation()->GetInstanceTypeId().GetName();
  if (kind != "ns3::DefaultSimulatorImpl") {
    throw Error(ErrorCode::usage, kind +
                                      " cannot follow federation time. Leave ns-3's "
                                      "SimulatorImplementationType at its default");
  }
  ns3::ObjectFactory factory;
  factory.SetTypeId(Gate::GetTypeId());
  Simulator::SetScheduler(factory);
}

}  // namespace

struct Ns3::Parts {
  Follower follower;
};

Ns3::Ns3(Federate& federate) : parts_(new Parts{Follower(federate, "ns-3")}) {
  if (run_number_is_chosen()) return;
  // Replicas must not share their random numbers, with each other or with those of the next seed.
  ns3::RngSeedManager::SetRun(federate.seed() + (std::uint64_t{federate.index()} << 32));
}

Ns3::~Ns3() = default;

void Ns3::listen(std::string_view input, std::uint32_t node, std::string_view unit,
                 std::function<void(ValueView, const Id&)> handler) {
  parts_->follower.listen(input, unit, std::move(handler), node);
}

bool Ns3::run() {
  struct Following {
    explicit Following(Follower& follower) { Gate::follower = &follower; }
    ~Following() { Gate::follower = nullptr; }
  };
  const Follower::Units never = Simulator::GetMaximumSimulationTime().GetTimeStep();
  return parts_->follower.run({femtoseconds_in_unit(), never, now()}, [this] {
    if (Gate::count == 0) install_gate();
    const Following following(parts_->follower);
    Simulator::Run();
  });
}

}  // namespace tactus
