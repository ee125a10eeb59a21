// The benchmarks' federate for any RTI: it uses the IEEE 1516-2010 API and nothing else.
//
//   bench-hla-workloads SETTINGS FOM WORKLOAD PLACE SIZE SECONDS OBJECTS
//
// Place 0 keeps the wall clock, and tells the others when to stop. Each then takes what is still
// under way, and prints its seconds, its time at the stop, and a count and a checksum of what it
// has sent and of what it has received.
#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <RTI/time/HLAfloat64Interval.h>
#include <RTI/time/HLAfloat64Time.h>

#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <memory>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "checking.hpp"

namespace {

using namespace rti1516e;

constexpr int kPerStep = 1000;
constexpr double kFar = 1e15;

Word bits_of(double time) {
  Word bits = 0;
  std::memcpy(&bits, &time, sizeof bits);
  return bits;
}

double value_of(const LogicalTime& time) {
  return dynamic_cast<const HLAfloat64Time&>(time).getTime();
}

std::wstring wide(const std::string& text) { return {text.begin(), text.end()}; }

class Bench : public NullFederateAmbassador {
 public:
  explicit Bench(const std::vector<std::string>& arguments)
      : workload_(arguments.at(2)),
        place_(std::stoul(arguments.at(3))),
        size_(std::stoul(arguments.at(4))),
        duration_(std::stod(arguments.at(5))),
        objects_(std::stoul(arguments.at(6))),
        in_sequence_(workload_ != "ring" && workload_ != "phold"),
        random_(place_) {
    connect(wide(arguments.at(0)));
    try {
      rti_->createFederationExecution(L"bench", wide(arguments.at(1)), L"HLAfloat64Time");
    } catch (const FederationExecutionAlreadyExists&) {  // NOLINT(bugprone-empty-catch)
    }
    rti_->joinFederationExecution(L"f" + std::to_wstring(place_), L"bench", L"bench");
  }

  bool run() {
    declare();
    meet(L"ready");
    began_ = Clock::now();
    if (workload_ == "lockstep") lockstep();
    if (workload_ == "ring") ring();
    if (workload_ == "stream" || workload_ == "objects") stream();
    if (workload_ == "phold") phold();
    if (workload_ == "sparse") sparse();
    const double stopped_at = now_;
    advance_to(kFar);
    rti_->resignFederationExecution(UNCONDITIONALLY_DIVEST_ATTRIBUTES);
    rti_->disconnect();
    std::cout << std::setprecision(17) << seconds_ << ' ' << stopped_at << ' ' << sent_.count << ' '
              << sent_.sum << ' ' << received_.count << ' ' << received_.sum << '\n';
    if (!right_) std::cerr << "what arrived is not what was sent\n";
    return right_;
  }

  void announceSynchronizationPoint(const std::wstring&, const VariableLengthData&) override {
    announced_ = true;
  }
  void federationSynchronized(const std::wstring&, const FederateHandleSet&) override {
    answered_ = true;
  }
  void timeRegulationEnabled(const LogicalTime&) override { answered_ = true; }
  void timeConstrainedEnabled(const LogicalTime&) override { answered_ = true; }
  void timeAdvanceGrant(const LogicalTime& time) override {
    now_ = value_of(time);
    answered_ = true;
  }

  using NullFederateAmbassador::receiveInteraction;
  void receiveInteraction(InteractionClassHandle type, const ParameterHandleValueMap& values,
                          const VariableLengthData&, OrderType, TransportationType,
                          const LogicalTime& time, OrderType, MessageRetractionHandle,
                          SupplementalReceiveInfo) override {
    take(type, values, time);
  }
  // Some RTIs leave the retraction handle out.
  void receiveInteraction(InteractionClassHandle type, const ParameterHandleValueMap& values,
                          const VariableLengthData&, OrderType, TransportationType,
                          const LogicalTime& time, OrderType, SupplementalReceiveInfo) override {
    take(type, values, time);
  }

  // An object's handle is learnt from its first update, since no order of discovery is promised.
  using NullFederateAmbassador::reflectAttributeValues;
  void reflectAttributeValues(ObjectInstanceHandle object, const AttributeHandleValueMap& values,
                              const VariableLengthData&, OrderType, TransportationType,
                              const LogicalTime& time, OrderType, MessageRetractionHandle,
                              SupplementalReflectInfo) override {
    ObjectInstanceHandle& known = object_for(expected_);
    if (!known.isValid()) known = object;
    expect(known == object);
    take(values.begin()->second, time);
  }

 private:
  using Clock = std::chrono::steady_clock;

  void expect(bool holds) { right_ = right_ && holds; }

  // The RTI may not be up yet.
  void connect(const std::wstring& settings) {
    for (const auto give_up_at = Clock::now() + std::chrono::seconds(5);;) {
      try {
        return rti_->connect(*this, HLA_EVOKED, settings);
      } catch (const ConnectionFailed&) {
        if (Clock::now() >= give_up_at) throw;
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
      }
    }
  }

  void await(bool& flag) {
    while (!flag) rti_->evokeCallback(1);
    flag = false;
  }

  // Each place has a class of interactions, to which it alone subscribes.
  void declare() {
    for (std::size_t place = 0; place < size_; ++place) {
      to_.push_back(rti_->getInteractionClassHandle(L"HLAinteractionRoot.Message.To" +
                                                    std::to_wstring(place)));
      rti_->publishInteractionClass(to_.back());
    }
    rti_->subscribeInteractionClass(to_[place_]);
    data_ = &parameters_[rti_->getParameterHandle(to_[0], L"Data")];
    stop_ = rti_->getInteractionClassHandle(L"HLAinteractionRoot.Stop");
    rti_->publishInteractionClass(stop_);
    rti_->subscribeInteractionClass(stop_);
    if (workload_ == "objects") {
      const ObjectClassHandle type = rti_->getObjectClassHandle(L"HLAobjectRoot.Thing");
      const AttributeHandle data = rti_->getAttributeHandle(type, L"Data");
      data_ = &attributes_[data];
      if (place_ == 0) {
        rti_->publishObjectClassAttributes(type, {data});
        for (ObjectInstanceHandle& each : objects_) each = rti_->registerObjectInstance(type);
      } else {
        rti_->subscribeObjectClassAttributes(type, {data});
      }
    }
    // The end of a stream sends nothing. It regulates only so that the source cannot run away.
    const bool is_sink = place_ == 1 && (workload_ == "stream" || workload_ == "objects");
    rti_->enableTimeRegulation(HLAfloat64Interval(is_sink ? 8 : 1));
    await(answered_);
    rti_->enableTimeConstrained();
    await(answered_);
  }

  void meet(const std::wstring& label) {
    for (std::size_t place = 1; place_ == 0 && place < size_;) {
      try {
        rti_->getFederateHandle(L"f" + std::to_wstring(place));
        ++place;
      } catch (const NameNotFound&) {
        rti_->evokeCallback(0.002);
      }
    }
    if (place_ == 0) rti_->registerFederationSynchronizationPoint(label, {});
    await(announced_);
    rti_->synchronizationPointAchieved(label);
    await(answered_);
  }

  // Both are false once the workload is over.
  bool advance_to(double time) {
    rti_->timeAdvanceRequest(HLAfloat64Time(time));
    return granted();
  }
  bool advance_to_next() {
    rti_->nextMessageRequest(HLAfloat64Time(kFar));
    return granted();
  }
  bool granted() {
    arrived_ = 0;
    await(answered_);
    if (place_ != 0 || stopped_) return !stopped_;
    seconds_ = std::chrono::duration<double>(Clock::now() - began_).count();
    stopped_ = seconds_ >= duration_;
    if (!stopped_) return true;
    // Some RTIs drop an interaction that has no parameter.
    const ParameterHandleValueMap word{{rti_->getParameterHandle(stop_, L"Data"), {"stop", 4}}};
    rti_->sendInteraction(stop_, word, {}, HLAfloat64Time(now_ + 1));
    return false;
  }

  ObjectInstanceHandle& object_for(Word bits) { return objects_[(bits >> 32) % objects_.size()]; }

  // A message of `words` words starts and ends with `bits`.
  void send(std::size_t to, Word bits, double time, std::size_t words = 1) {
    std::array<Word, 8> message{bits};
    message.at(words - 1) = bits;
    data_->setData(message.data(), words * sizeof bits);
    if (attributes_.empty()) {
      rti_->sendInteraction(to_[to], parameters_, no_tag_, HLAfloat64Time(time));
    } else {
      rti_->updateAttributeValues(object_for(bits), attributes_, no_tag_, HLAfloat64Time(time));
    }
    sent_.add(bits);
  }

  void send_next(std::size_t words = 1) {
    send((place_ + 1) % size_, next_, now_ + 1, words);
    next_ = scramble(next_);
  }

  void take(const InteractionClassHandle& type, const ParameterHandleValueMap& values,
            const LogicalTime& time) {
    if (type == stop_) {
      stopped_ = true;
    } else {
      take(values.begin()->second, time);
    }
  }

  void take(const VariableLengthData& data, const LogicalTime& time) {
    const char* bytes = static_cast<const char*>(data.data());
    Word tail = 0;
    std::memcpy(&last_, bytes, sizeof last_);
    std::memcpy(&tail, bytes + data.size() - sizeof tail, sizeof tail);
    expect(last_ == tail &&
           last_ == (in_sequence_ ? expected_ : scramble(bits_of(value_of(time)))));
    expected_ = scramble(expected_);
    received_.add(last_);
    ++arrived_;
  }

  void lockstep() {
    for (send_next(); advance_to(now_ + 1); send_next()) {
      expect(arrived_ == 1);
      next_ = scramble(last_);
    }
  }

  void ring() {
    const auto pass_on = [&] { send((place_ + 1) % size_, scramble(bits_of(now_ + 1)), now_ + 1); };
    if (place_ == 0) pass_on();
    for (; advance_to_next(); pass_on()) expect(arrived_ == 1);
  }

  void stream() {
    const std::size_t words = workload_ == "stream" ? 8 : 1;
    for (bool first = true; first || advance_to(now_ + 1); first = false) {
      for (int count = 0; place_ == 0 && count < kPerStep; ++count) send_next(words);
      expect(first || place_ == 0 || arrived_ == kPerStep);
    }
  }

  void phold() {
    std::exponential_distribution<double> delay(1);
    std::uniform_int_distribution<std::size_t> hop(1, size_ - 1);
    const auto pass_on = [&](int events) {
      for (; events > 0; --events) {
        const double time = now_ + 1 + delay(random_);
        send((place_ + hop(random_)) % size_, scramble(bits_of(time)), time);
      }
    };
    for (pass_on(16); advance_to_next();) pass_on(arrived_);
  }

  void sparse() {
    std::geometric_distribution<int> idle_steps(0.05);
    while (advance_to(now_ + 1 + idle_steps(random_))) send_next();
  }

  std::string workload_;
  std::size_t place_;
  std::size_t size_;
  double duration_;
  std::vector<ObjectInstanceHandle> objects_;
  bool in_sequence_;  // Otherwise a message's bits follow from its time.
  std::mt19937_64 random_;

  std::vector<InteractionClassHandle> to_;
  InteractionClassHandle stop_;
  ParameterHandleValueMap parameters_;
  AttributeHandleValueMap attributes_;
  VariableLengthData* data_ = nullptr;  // In one of the two.
  VariableLengthData no_tag_;

  Clock::time_point began_;
  double seconds_ = 0;
  double now_ = 0;
  Word next_ = 1;
  Word expected_ = 1;
  Word last_ = 0;
  int arrived_ = 0;  // During the last advance.
  Tally sent_;
  Tally received_;
  bool announced_ = false;
  bool answered_ = false;
  bool stopped_ = false;
  bool right_ = true;
  std::unique_ptr<RTIambassador> rti_{RTIambassadorFactory().createRTIambassador().release()};
};

}  // namespace

int main(int argc, char** argv) {
  try {
    return Bench({argv + 1, argv + argc}).run() ? 0 : 1;
  } catch (const rti1516e::Exception& error) {
    std::wcerr << error.what() << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
  }
  return 1;
}
