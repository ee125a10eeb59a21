#include "tests/hla/harness.hpp"

#include <RTI/time/HLAfloat64Interval.h>
#include <RTI/time/HLAfloat64Time.h>
#include <RTI/time/HLAinteger64Interval.h>
#include <RTI/time/HLAinteger64Time.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <condition_variable>
#include <filesystem>
#include <fstream>
#include <mutex>

namespace tactus::hla_test {
namespace {

using std::string;
using std::wstring;
using Data = VariableLengthData;

constexpr auto kPatience = std::chrono::seconds(20);

string shortest(double number) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr};
}

string rootless(const wstring& name) {
  const bool rooted =
      name.starts_with(L"HLAobjectRoot.") || name.starts_with(L"HLAinteractionRoot.");
  return narrow(rooted ? name.substr(name.find(L'.') + 1) : name);
}

// As it is if it is printable, or else in hexadecimal.
string shown(const string& value) {
  if (std::ranges::all_of(value, [](char c) { return c >= ' ' && c <= '~'; })) return value;
  string digits = "0x";
  for (const unsigned char c : value)
    digits += {"0123456789abcdef"[c / 16], "0123456789abcdef"[c % 16]};
  return digits;
}

string sorted(Names words) {
  std::ranges::sort(words);
  string line;
  for (const string& word : words) line += " " + word;
  return line;
}

string tagged(const Data& tag) { return tag.size() == 0 ? "" : " tag=" + shown(text(tag)); }
string how(TransportationType type) { return type == RELIABLE ? " reliable" : " best-effort"; }
string pick(int index, const Names& words) { return " " + words.at(index); }

bool read_more(int pipe, string& text) {
  std::array<char, 4096> buffer{};
  const ssize_t count = read(pipe, buffer.data(), buffer.size());
  if (count > 0) text.append(buffer.data(), count);
  return count > 0;
}

}  // namespace

wstring wide(const string& utf8) {
  const std::u32string points = std::filesystem::path(utf8).u32string();
  return {points.begin(), points.end()};
}
string narrow(const wstring& text) {
  return std::filesystem::path(std::u32string(text.begin(), text.end())).string();
}
Data bytes(const string& text) { return {text.data(), text.size()}; }
string text(const Data& data) {
  return data.size() == 0 ? "" : string(static_cast<const char*>(data.data()), data.size());
}
string text(const LogicalTime& time) {
  if (const auto* real = dynamic_cast<const HLAfloat64Time*>(&time))
    return shortest(real->getTime());
  return std::to_string(dynamic_cast<const HLAinteger64Time&>(time).getTime());
}
string text(const LogicalTimeInterval& interval) {
  const auto* real = dynamic_cast<const HLAfloat64Interval*>(&interval);
  if (real != nullptr) return shortest(real->getInterval());
  return std::to_string(dynamic_cast<const HLAinteger64Interval&>(interval).getInterval());
}
wstring fixture(const string& name) { return wide(TACTUS_FIXTURES "/" + name); }

Folder::Folder() : path_(std::filesystem::temp_directory_path() / "tactus-hla-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

wstring Folder::write(const string& name, const string& contents) const {
  std::ofstream(path_ + "/" + name, std::ios::binary) << contents;
  return wide(path_ + "/" + name);
}

Rti::Rti(const string& saves) : saves_(saves.empty() ? folder_.path() : saves) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("cannot make a pipe");
  process_ = fork();
  if (process_ < 0) throw std::runtime_error("cannot start the RTI");
  if (process_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(ends[1], STDERR_FILENO);
    execl(TACTUS_PROGRAM, "tactus", "rti", "--listen", "tcp://127.0.0.1:0", "--saves",
          saves_.c_str(), nullptr);
    _exit(127);
  }
  close(ends[1]);
  const auto start = [&] { return log_.find("tcp://"); };
  while (log_.find('\n', start()) == string::npos) {
    if (!read_more(ends[0], log_)) throw std::runtime_error("the RTI did not start: " + log_);
  }
  address_ = wide(log_.substr(start(), log_.find('\n', start()) - start()));
  reader_ = std::thread([this, pipe = ends[0]] {
    while (read_more(pipe, log_)) continue;
    close(pipe);
  });
}

Rti& Rti::shared() {
  static Rti rti;
  return rti;
}

string Rti::stop(int signal) {
  if (!reader_.joinable()) return log_;
  kill(process_, signal);
  waitpid(process_, nullptr, 0);
  reader_.join();
  return log_;
}

// Attributes, parameters and names come in alphabetical order. A message reads
//   reflect car1 Position=1 Speed=2[ at 5][ tso| sent-tso][ best-effort][ tag=x]
// where "tso" says that it was received in timestamp order, and "sent-tso" that it was only sent
// so.
class Federate::Recorder : public FederateAmbassador {
 public:
  explicit Recorder(Federate& federate) : rti_(federate) {}

  std::mutex mutex;
  std::condition_variable changed;
  Lines lines;

  // clang-format off
  void connectionLost(const wstring& why) override { say("connection-lost " + narrow(why)); }
  void reportFederationExecutions(const FederationExecutionInformationVector& list) override {
    Names names;
    for (const auto& one : list) names.push_back(narrow(one.federationExecutionName + L":" + one.logicalTimeImplementationName));
    say("executions" + sorted(names));
  }
  void synchronizationPointRegistrationSucceeded(const wstring& label) override { say("point-registered " + narrow(label)); }
  void synchronizationPointRegistrationFailed(const wstring& label, SynchronizationPointFailureReason why) override { say("point-failed " + narrow(label) + pick(why, {"not-unique", "not-joined"})); }
  void announceSynchronizationPoint(const wstring& label, const Data& tag) override { say("announce " + narrow(label) + tagged(tag)); }
  void federationSynchronized(const wstring& label, const FederateHandleSet& failed) override {
    Names names;
    for (const auto& one : failed) names.push_back(name(one));
    say("synchronized " + narrow(label) + (failed.empty() ? "" : " failed" + sorted(names)));
  }

  void initiateFederateSave(const wstring& label) override { say("save " + narrow(label)); }
  void initiateFederateSave(const wstring& label, const LogicalTime& time) override { say("save " + narrow(label) + " at " + text(time)); }
  void federationSaved() override { say("saved"); }
  void federationNotSaved(SaveFailureReason why) override { say("not-saved" + pick(why, {"rti-unable", "federate-failed", "federate-resigned", "rti-failed", "time-not-honored", "aborted"})); }
  void federationSaveStatusResponse(const FederateHandleSaveStatusPairVector& list) override {
    Names words;
    for (const auto& one : list) words.push_back(name(one.first) + ":" + Names{"none", "instructed", "saving", "waiting"}.at(one.second));
    say("save-status" + sorted(words));
  }
  void requestFederationRestoreSucceeded(const wstring& label) override { say("restore-accepted " + narrow(label)); }
  void requestFederationRestoreFailed(const wstring& label) override { say("restore-refused " + narrow(label)); }
  void federationRestoreBegun() override { say("restore-begun"); }
  void initiateFederateRestore(const wstring& label, const wstring& as, FederateHandle handle) override {
    rti_.restored_handle = handle;
    say("restore " + narrow(label) + " as " + narrow(as));
  }
  void federationRestored() override { say("restored"); }
  void federationNotRestored(RestoreFailureReason why) override { say("not-restored" + pick(why, {"rti-unable", "federate-failed", "federate-resigned", "rti-failed", "aborted"})); }
  void federationRestoreStatusResponse(const FederateRestoreStatusVector& list) override {
    Names words;
    for (const auto& one : list) words.push_back(name(one.preRestoreHandle) + ":" + Names{"none", "requested", "waiting-to-begin", "prepared", "restoring", "waiting"}.at(one.status));
    say("restore-status" + sorted(words));
  }

  void startRegistrationForObjectClass(ObjectClassHandle type) override { say("start-registration " + name(type)); }
  void stopRegistrationForObjectClass(ObjectClassHandle type) override { say("stop-registration " + name(type)); }
  void turnInteractionsOn(InteractionClassHandle type) override { say("interactions-on " + name(type)); }
  void turnInteractionsOff(InteractionClassHandle type) override { say("interactions-off " + name(type)); }

  void objectInstanceNameReservationSucceeded(const wstring& one) override { say("reserved " + narrow(one)); }
  void objectInstanceNameReservationFailed(const wstring& one) override { say("not-reserved " + narrow(one)); }
  void multipleObjectInstanceNameReservationSucceeded(const std::set<wstring>& all) override { say("reserved-all" + list(all)); }
  void multipleObjectInstanceNameReservationFailed(const std::set<wstring>& all) override { say("not-reserved-all" + list(all)); }
  void discoverObjectInstance(ObjectInstanceHandle object, ObjectClassHandle type, const wstring& called) override { say(discovery(object, type, called)); }
  void discoverObjectInstance(ObjectInstanceHandle object, ObjectClassHandle type, const wstring& called, FederateHandle producer) override { say(discovery(object, type, called) + " by " + name(producer)); }
  void reflectAttributeValues(ObjectInstanceHandle object, const AttributeHandleValueMap& values, const Data& tag, OrderType sent, TransportationType type, SupplementalReflectInfo info) override { deliver("reflect ", message(object, values, info), tag, sent, type); }
  void reflectAttributeValues(ObjectInstanceHandle object, const AttributeHandleValueMap& values, const Data& tag, OrderType sent, TransportationType type, const LogicalTime& time, OrderType received, SupplementalReflectInfo info) override { deliver("reflect ", message(object, values, info), tag, sent, type, &time, received); }
  void reflectAttributeValues(ObjectInstanceHandle object, const AttributeHandleValueMap& values, const Data& tag, OrderType sent, TransportationType type, const LogicalTime& time, OrderType received, MessageRetractionHandle handle, SupplementalReflectInfo info) override { deliver("reflect ", message(object, values, info), tag, sent, type, &time, received, handle); }
  void receiveInteraction(InteractionClassHandle kind, const ParameterHandleValueMap& values, const Data& tag, OrderType sent, TransportationType type, SupplementalReceiveInfo info) override { deliver("receive ", message(kind, values, info), tag, sent, type); }
  void receiveInteraction(InteractionClassHandle kind, const ParameterHandleValueMap& values, const Data& tag, OrderType sent, TransportationType type, const LogicalTime& time, OrderType received, SupplementalReceiveInfo info) override { deliver("receive ", message(kind, values, info), tag, sent, type, &time, received); }
  void receiveInteraction(InteractionClassHandle kind, const ParameterHandleValueMap& values, const Data& tag, OrderType sent, TransportationType type, const LogicalTime& time, OrderType received, MessageRetractionHandle handle, SupplementalReceiveInfo info) override { deliver("receive ", message(kind, values, info), tag, sent, type, &time, received, handle); }
  void removeObjectInstance(ObjectInstanceHandle object, const Data& tag, OrderType sent, SupplementalRemoveInfo info) override { deliver("remove ", message(name(object), info), tag, sent, RELIABLE); }
  void removeObjectInstance(ObjectInstanceHandle object, const Data& tag, OrderType sent, const LogicalTime& time, OrderType received, SupplementalRemoveInfo info) override { deliver("remove ", message(name(object), info), tag, sent, RELIABLE, &time, received); }
  void removeObjectInstance(ObjectInstanceHandle object, const Data& tag, OrderType sent, const LogicalTime& time, OrderType received, MessageRetractionHandle handle, SupplementalRemoveInfo info) override { deliver("remove ", message(name(object), info), tag, sent, RELIABLE, &time, received, handle); }
  void attributesInScope(ObjectInstanceHandle object, const AttributeHandleSet& set) override { say("in-scope " + list(object, set)); }
  void attributesOutOfScope(ObjectInstanceHandle object, const AttributeHandleSet& set) override { say("out-of-scope " + list(object, set)); }
  void provideAttributeValueUpdate(ObjectInstanceHandle object, const AttributeHandleSet& set, const Data& tag) override { say("provide " + list(object, set) + tagged(tag)); }
  void turnUpdatesOnForObjectInstance(ObjectInstanceHandle object, const AttributeHandleSet& set) override { say("updates-on " + list(object, set)); }
  void turnUpdatesOnForObjectInstance(ObjectInstanceHandle object, const AttributeHandleSet& set, const wstring& rate) override { say("updates-on " + list(object, set) + " rate=" + narrow(rate)); }
  void turnUpdatesOffForObjectInstance(ObjectInstanceHandle object, const AttributeHandleSet& set) override { say("updates-off " + list(object, set)); }
  void confirmAttributeTransportationTypeChange(ObjectInstanceHandle object, AttributeHandleSet set, TransportationType type) override { say("transportation-changed " + list(object, set) + how(type)); }
  void reportAttributeTransportationType(ObjectInstanceHandle object, AttributeHandle one, TransportationType type) override { say("transportation " + list(object, {one}) + how(type)); }
  void confirmInteractionTransportationTypeChange(InteractionClassHandle kind, TransportationType type) override { say("transportation-changed " + name(kind) + how(type)); }
  void reportInteractionTransportationType(FederateHandle federate, InteractionClassHandle kind, TransportationType type) override { say("transportation " + name(federate) + " " + name(kind) + how(type)); }

  void requestAttributeOwnershipAssumption(ObjectInstanceHandle object, const AttributeHandleSet& set, const Data& tag) override { say("offered " + list(object, set) + tagged(tag)); }
  void requestDivestitureConfirmation(ObjectInstanceHandle object, const AttributeHandleSet& set) override { say("confirm-divestiture " + list(object, set)); }
  void attributeOwnershipAcquisitionNotification(ObjectInstanceHandle object, const AttributeHandleSet& set, const Data& tag) override { say("acquired " + list(object, set) + tagged(tag)); }
  void attributeOwnershipUnavailable(ObjectInstanceHandle object, const AttributeHandleSet& set) override { say("unavailable " + list(object, set)); }
  void requestAttributeOwnershipRelease(ObjectInstanceHandle object, const AttributeHandleSet& set, const Data& tag) override { say("release " + list(object, set) + tagged(tag)); }
  void confirmAttributeOwnershipAcquisitionCancellation(ObjectInstanceHandle object, const AttributeHandleSet& set) override { say("cancelled " + list(object, set)); }
  void informAttributeOwnership(ObjectInstanceHandle object, AttributeHandle one, FederateHandle owner) override { say("owner " + list(object, {one}) + " " + name(owner)); }
  void attributeIsNotOwned(ObjectInstanceHandle object, AttributeHandle one) override { say("unowned " + list(object, {one})); }
  void attributeIsOwnedByRTI(ObjectInstanceHandle object, AttributeHandle one) override { say("owned-by-rti " + list(object, {one})); }

  void timeRegulationEnabled(const LogicalTime& time) override { say("regulating " + text(time)); }
  void timeConstrainedEnabled(const LogicalTime& time) override { say("constrained " + text(time)); }
  void timeAdvanceGrant(const LogicalTime& time) override { say("grant " + text(time)); }
  void requestRetraction(MessageRetractionHandle handle) override {
    rti_.retracted = handle;
    say("retract");
  }
  // clang-format on

 private:
  struct Known {
    string name = "?";
    ObjectClassHandle type;
  };

  void say(const string& line) {
    if (rti_.on_line) rti_.on_line(line);
    const std::lock_guard lock(mutex);
    lines.push_back(line);
    changed.notify_all();
  }

  // An object that has gone keeps its last name.
  const Known& known(const ObjectInstanceHandle& object) {
    try {
      return known_[object] = {narrow(rti_->getObjectInstanceName(object)),
                               rti_->getKnownObjectClassHandle(object)};
    } catch (const ObjectInstanceNotKnown&) {
      return known_[object];
    }
  }

  string name(const ObjectInstanceHandle& object) { return known(object).name; }
  string name(const ObjectClassHandle& type) { return rootless(rti_->getObjectClassName(type)); }
  string name(const InteractionClassHandle& type) {
    return rootless(rti_->getInteractionClassName(type));
  }
  string name(const ObjectInstanceHandle& object, const AttributeHandle& attribute) {
    const ObjectClassHandle type = known(object).type;
    return type.isValid() ? narrow(rti_->getAttributeName(type, attribute)) : "?";
  }
  string name(const FederateHandle& federate) {
    try {
      return narrow(rti_->getFederateName(federate));
    } catch (const Exception&) {
      return "?";
    }
  }

  static string list(const std::set<wstring>& all) {
    string line;
    for (const wstring& one : all) line += " " + narrow(one);
    return line;
  }
  string list(const ObjectInstanceHandle& object, const AttributeHandleSet& attributes) {
    Names names;
    for (const auto& attribute : attributes) names.push_back(name(object, attribute));
    return name(object) + sorted(names);
  }

  string discovery(const ObjectInstanceHandle& object, const ObjectClassHandle& type,
                   const wstring& called) {
    known_[object] = {narrow(called), type};
    return "discover " + narrow(called) + " " + name(type);
  }

  template <class Info>
  static Message message(const string& subject, const Info& info) {
    Message message;
    message.subject = subject;
    if (info.hasProducingFederate) message.producer = info.producingFederate;
    if constexpr (requires { info.hasSentRegions; }) {
      message.has_regions = info.hasSentRegions;
      message.regions = info.sentRegions;
    }
    return message;
  }
  Message message(const ObjectInstanceHandle& object, const AttributeHandleValueMap& values,
                  const SupplementalReflectInfo& info) {
    Message made = message(name(object), info);
    for (const auto& [attribute, value] : values)
      made.values[name(object, attribute)] = text(value);
    return made;
  }
  Message message(const InteractionClassHandle& type, const ParameterHandleValueMap& values,
                  const SupplementalReceiveInfo& info) {
    Message made = message(name(type), info);
    for (const auto& [parameter, value] : values)
      made.values[narrow(rti_->getParameterName(type, parameter))] = text(value);
    return made;
  }

  void deliver(const string& verb, Message message, const Data& tag, OrderType sent,
               TransportationType type, const LogicalTime* time = nullptr,
               OrderType received = RECEIVE, const MessageRetractionHandle& retraction = {}) {
    string line = verb + message.subject;
    for (const auto& [key, value] : message.values) line += " " + key + "=" + shown(value);
    if (time != nullptr) message.time = text(*time);
    if (time != nullptr) line += " at " + message.time;
    if (sent == TIMESTAMP) line += received == TIMESTAMP ? " tso" : " sent-tso";
    if (sent != TIMESTAMP && received == TIMESTAMP) line += " impossible-order";
    if (type != RELIABLE) line += how(type);
    message.retraction = retraction;
    rti_.messages.push_back(std::move(message));
    say(line + tagged(tag));
  }

  Federate& rti_;
  std::map<ObjectInstanceHandle, Known> known_;
};

Federate::Federate(const Rti& rti, CallbackModel model)
    : recorder_(std::make_unique<Recorder>(*this)),
      rti_(RTIambassadorFactory().createRTIambassador().release()),
      evoked_(model == HLA_EVOKED) {
  rti_->connect(*recorder_, model, rti.address());
}

Federate::~Federate() {
  try {
    if (rti_ && !evoked_) rti_->disableCallbacks();
  } catch (const Exception&) {  // NOLINT(bugprone-empty-catch): then none can come
  }
}

FederateAmbassador& Federate::ambassador() const { return *recorder_; }

void Federate::confirm() const {
  try {
    if (rti_) rti_->getAutomaticResignDirective();
  } catch (const FederateNotExecutionMember&) {
    return;  // Nothing can be under way.
  } catch (const NotConnected&) {
    return;
  }
}

Lines Federate::heard() {
  if (peers != nullptr) {
    for (const Federate& peer : *peers) peer.confirm();
  }
  confirm();
  try {
    while (rti_ && evoked_ && rti_->evokeCallback(0)) continue;
  } catch (const NotConnected&) {  // NOLINT(bugprone-empty-catch): it may still have lines
  }
  const std::lock_guard lock(recorder_->mutex);
  return std::exchange(recorder_->lines, {});
}

Lines Federate::until(const string& start) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  Lines& lines = recorder_->lines;
  std::unique_lock lock(recorder_->mutex);
  for (std::size_t next = 0; std::chrono::steady_clock::now() < deadline;) {
    if (next < lines.size()) {
      if (!lines[next++].starts_with(start)) continue;
      Lines found(lines.begin(), lines.begin() + next);
      lines.erase(lines.begin(), lines.begin() + next);
      return found;
    }
    if (evoked_) {
      lock.unlock();
      rti_->evokeCallback(1);
      lock.lock();
    } else {
      recorder_->changed.wait_until(lock, deadline);
    }
  }
  throw std::runtime_error("no \"" + start + "\" came, only " + ::testing::PrintToString(lines));
}

void Federate::skip(const string& start) {
  const Lines before = until(start);
  const std::lock_guard lock(recorder_->mutex);
  recorder_->lines.insert(recorder_->lines.begin(), before.begin(), before.end() - 1);
}

ObjectClassHandle Federate::object_class(const string& name) const {
  return rti_->getObjectClassHandle(wide(name));
}
InteractionClassHandle Federate::interaction(const string& name) const {
  return rti_->getInteractionClassHandle(wide(name));
}
AttributeHandle Federate::attribute(const string& of_class, const string& name) const {
  return rti_->getAttributeHandle(object_class(of_class), wide(name));
}
ObjectInstanceHandle Federate::object(const string& name) const {
  return rti_->getObjectInstanceHandle(wide(name));
}

AttributeHandleSet Federate::attributes(const string& of_class, const Names& names) const {
  AttributeHandleSet set;
  for (const string& name : names) set.insert(attribute(of_class, name));
  return set;
}

AttributeHandleValueMap Federate::values(const string& of_class, const Values& values) const {
  AttributeHandleValueMap map;
  for (const auto& [name, value] : values) map[attribute(of_class, name)] = bytes(value);
  return map;
}

ParameterHandleValueMap Federate::parameters(const string& of_class, const Values& values) const {
  ParameterHandleValueMap map;
  for (const auto& [name, value] : values)
    map[rti_->getParameterHandle(interaction(of_class), wide(name))] = bytes(value);
  return map;
}

Held<LogicalTime> Federate::at(double time) const {
  if (rti_->getTimeFactory()->getName() == L"HLAfloat64Time")
    return {std::make_shared<HLAfloat64Time>(time)};
  return {std::make_shared<HLAinteger64Time>(static_cast<Integer64>(time))};
}

Held<LogicalTimeInterval> Federate::span(double interval) const {
  if (rti_->getTimeFactory()->getName() == L"HLAfloat64Time")
    return {std::make_shared<HLAfloat64Interval>(interval)};
  return {std::make_shared<HLAinteger64Interval>(static_cast<Integer64>(interval))};
}

void Federate::publish(const string& of_class, const Names& names) const {
  rti_->publishObjectClassAttributes(object_class(of_class), attributes(of_class, names));
}
void Federate::subscribe(const string& of_class, const Names& names) const {
  rti_->subscribeObjectClassAttributes(object_class(of_class), attributes(of_class, names));
}
void Federate::publish(const string& interaction_class) const {
  rti_->publishInteractionClass(interaction(interaction_class));
}
void Federate::subscribe(const string& interaction_class) const {
  rti_->subscribeInteractionClass(interaction(interaction_class));
}

void Federate::reserve(const string& name) {
  rti_->reserveObjectInstanceName(wide(name));
  skip("reserved " + name);
}

ObjectInstanceHandle Federate::create(const string& of_class, const string& name) {
  reserve(name);
  return rti_->registerObjectInstance(object_class(of_class), wide(name));
}

void Federate::update(const ObjectInstanceHandle& object, const Values& given) const {
  const string type = narrow(rti_->getObjectClassName(rti_->getKnownObjectClassHandle(object)));
  rti_->updateAttributeValues(object, values(type, given), bytes());
}
MessageRetractionHandle Federate::update(const ObjectInstanceHandle& object, const Values& given,
                                         double time) const {
  const string type = narrow(rti_->getObjectClassName(rti_->getKnownObjectClassHandle(object)));
  return rti_->updateAttributeValues(object, values(type, given), bytes(), at(time));
}
void Federate::send(const string& of_class, const Values& values) const {
  rti_->sendInteraction(interaction(of_class), parameters(of_class, values), bytes());
}
MessageRetractionHandle Federate::send(const string& of_class, const Values& values,
                                       double time) const {
  return rti_->sendInteraction(interaction(of_class), parameters(of_class, values), bytes(),
                               at(time));
}

void Federate::regulate(double lookahead) {
  rti_->enableTimeRegulation(span(lookahead));
  skip("regulating");
}

void Federate::constrain() {
  rti_->enableTimeConstrained();
  skip("constrained");
}

Hla::Hla() {
  static int count = 0;
  execution = L"test" + std::to_wstring(++count);
}

Hla::~Hla() = default;

Federate& Hla::connect(CallbackModel model) {
  Federate& federate = federates_.emplace_back(rti(), model);
  federate.peers = &federates_;
  return federate;
}

Federate& Hla::join(const string& name, CallbackModel model) {
  Federate& federate = connect(model);
  if (!std::exchange(created_, true))
    federate->createFederationExecution(execution, modules, time_type);
  federate.handle = federate->joinFederationExecution(wide(name), L"tester", execution);
  return federate;
}

void Hla::forget() {
  for (Federate& federate : federates_) federate.heard();
}

void Hla::start_own_rti(const string& saves) {
  federates_.clear();
  own_rti_ = std::make_unique<Rti>(saves);
  created_ = false;
}

}  // namespace tactus::hla_test
