// Lets a test of the standard's API be a few lines: a real RTI, an execution for each test, and
// federates that write down their callbacks. harness.cpp shows the line of each callback.
#pragma once

#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/types.h>

#include <csignal>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <string>
#include <thread>
#include <vector>

namespace tactus::hla_test {

using namespace rti1516e;

using Lines = std::vector<std::string>;
using Names = std::vector<std::string>;
using Values =
    std::map<std::string, std::string>;  // Bytes, by the attribute's or parameter's name.

// Since its last `heard`, the federate has had exactly these callbacks, in this order.
#define EXPECT_HEARD(federate, ...) EXPECT_EQ((federate).heard(), (Lines{__VA_ARGS__}))
#define EXPECT_SILENCE(federate) EXPECT_EQ((federate).heard(), Lines{})

std::wstring wide(const std::string& utf8);
std::string narrow(const std::wstring& text);
VariableLengthData bytes(const std::string& text = "");
std::string text(const VariableLengthData& data);
std::wstring fixture(const std::string& name);  // The path of a file in tests/hla/fixtures.

// A temporary folder, removed with its contents.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  const std::string& path() const { return path_; }
  std::wstring write(const std::string& name,
                     const std::string& contents) const;  // Gives its path.

 private:
  std::string path_;
};

// A `tactus rti` process with no file.
class Rti {
 public:
  explicit Rti(const std::string& saves = "");  // By default, saves go to a folder of its own.
  ~Rti() { stop(); }
  Rti(const Rti&) = delete;
  Rti& operator=(const Rti&) = delete;

  static Rti& shared();

  const std::wstring& address() const { return address_; }
  const std::string& saves() const { return saves_; }
  std::string stop(int signal = SIGTERM);  // Gives what it has printed.

 private:
  Folder folder_;
  std::string saves_;
  std::wstring address_;
  std::string log_;
  std::thread reader_;
  pid_t process_ = 0;
};

// Stands for a time or an interval in a call.
template <class T>
struct Held {
  std::shared_ptr<T> value;
  operator const T&() const { return *value; }
};

// An update, interaction or deletion in full.
struct Message {
  std::string subject;  // The object's or the interaction class's name.
  Values values;
  std::string time;  // Empty if it has none.
  MessageRetractionHandle retraction;
  FederateHandle producer;
  bool has_regions = false;
  RegionHandleSet regions;
};

// A connected federate on the standard's API alone. `a->service(...)` calls its RTI ambassador.
// Class names lack their root, here and in the lines: "Vehicle.Car".
class Federate {
 public:
  explicit Federate(const Rti& rti = Rti::shared(), CallbackModel model = HLA_EVOKED);
  ~Federate();
  Federate(const Federate&) = delete;
  Federate& operator=(const Federate&) = delete;

  RTIambassador* operator->() const { return rti_.get(); }
  FederateAmbassador& ambassador() const;
  void vanish() { rti_.reset(); }  // Drops the connection with no resignation.

  // Returns once the RTI has taken all its calls, and all that the RTI has sent to it has arrived.
  void confirm() const;
  // The lines of all callbacks that calls so far, its peers' too, have caused. Each is given once.
  Lines heard();
  // Waits for a line that starts so, and gives the lines up to it. Throws after 20 s.
  Lines until(const std::string& start);

  ObjectClassHandle object_class(const std::string& name) const;
  InteractionClassHandle interaction(const std::string& name) const;
  AttributeHandle attribute(const std::string& of_class, const std::string& name) const;
  AttributeHandleSet attributes(const std::string& of_class, const Names& names) const;
  AttributeHandleValueMap values(const std::string& of_class, const Values& values) const;
  ParameterHandleValueMap parameters(const std::string& of_class, const Values& values) const;
  ObjectInstanceHandle object(const std::string& name) const;
  Held<LogicalTime> at(double time) const;  // Of the execution's time type.
  Held<LogicalTimeInterval> span(double interval) const;

  void publish(const std::string& of_class, const Names& names) const;
  void subscribe(const std::string& of_class, const Names& names) const;
  void publish(const std::string& interaction_class) const;
  void subscribe(const std::string& interaction_class) const;
  // Reserves the name first, and leaves no line of that.
  ObjectInstanceHandle create(const std::string& of_class, const std::string& name);
  void reserve(const std::string& name);
  void update(const ObjectInstanceHandle& object, const Values& values) const;
  MessageRetractionHandle update(const ObjectInstanceHandle& object, const Values& values,
                                 double time) const;
  void send(const std::string& of_class, const Values& values = {}) const;
  MessageRetractionHandle send(const std::string& of_class, const Values& values,
                               double time) const;
  // Each waits for its callback, and leaves no line of it.
  void regulate(double lookahead);
  void constrain();

  FederateHandle handle;                            // Set by `Hla::join`.
  std::vector<Message> messages;                    // All that it has had.
  MessageRetractionHandle retracted;                // Of the last requestRetraction.
  FederateHandle restored_handle;                   // Of the last initiateFederateRestore.
  std::function<void(const std::string&)> on_line;  // Runs inside each callback.
  const std::list<Federate>* peers = nullptr;

 private:
  class Recorder;
  void skip(const std::string& start);

  std::unique_ptr<Recorder> recorder_;
  std::unique_ptr<RTIambassador> rti_;
  bool evoked_;
};

std::string text(const LogicalTime& time);  // The shortest decimal that gives it back.
std::string text(const LogicalTimeInterval& interval);

// Gives a test an execution of its own, which the first `join` creates.
class Hla : public ::testing::Test {
 protected:
  Hla();
  ~Hla() override;

  Federate& connect(CallbackModel model = HLA_EVOKED);
  // Its type is "tester". The model leaves all switches off.
  Federate& join(const std::string& name, CallbackModel model = HLA_EVOKED);
  void forget();  // Drops the lines of all federates so far.
  // Drops all federates, and goes on with a new process of the test's own.
  void start_own_rti(const std::string& saves = "");
  Rti& rti() const { return own_rti_ ? *own_rti_ : Rti::shared(); }

  // Set these before the first `join`.
  std::wstring execution;
  std::wstring time_type = L"HLAfloat64Time";
  std::vector<std::wstring> modules = {fixture("traffic.xml")};

 private:
  std::unique_ptr<Rti> own_rti_;
  std::list<Federate> federates_;
  bool created_ = false;
};

}  // namespace tactus::hla_test

namespace rti1516e {
// For GoogleTest's messages.
inline void PrintTo(const Exception& error, std::ostream* out) {
  *out << tactus::hla_test::narrow(error.what());
}
}  // namespace rti1516e
