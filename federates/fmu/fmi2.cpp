// The functions of FMI 2.0 for co-simulation, as the standard declares them, and their use.
#include <array>
#include <cctype>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>

#include "instance.hpp"

namespace tactus::fmu {
namespace {

using Boolean = int;

struct Callbacks {
  void (*logger)(void* environment, const char* instance, Status, const char* category,
                 const char* format, ...);
  void* (*allocate)(std::size_t count, std::size_t size);
  void (*free)(void*);
  void (*step_finished)(void* environment, Status);
  void* environment;
};

constexpr int kCoSimulation = 1;  // An fmi2Type.
constexpr int kTerminated = 3;    // An fmi2StatusKind.

using Instantiate = void* (*)(const char* name, int type, const char* guid, const char* resources,
                              const Callbacks*, Boolean visible, Boolean logging);
template <class T>
using Access = Call<const Reference*, std::size_t, T*>;

constexpr Call<Boolean, std::size_t, const char* const*> kSetDebugLogging{"fmi2SetDebugLogging"};
constexpr Call<Boolean, double, double, Boolean, double> kSetupExperiment{"fmi2SetupExperiment"};
constexpr Call<> kEnterInitializationMode{"fmi2EnterInitializationMode"};
constexpr Call<> kExitInitializationMode{"fmi2ExitInitializationMode"};
constexpr Call<double, double, Boolean> kDoStep{"fmi2DoStep"};
constexpr Call<int, Boolean*> kGetBooleanStatus{"fmi2GetBooleanStatus"};
constexpr Access<double> kGetReal{"fmi2GetReal"};
constexpr Access<int> kGetInteger{"fmi2GetInteger"};
constexpr Access<Boolean> kGetBoolean{"fmi2GetBoolean"};
constexpr Access<const char*> kGetString{"fmi2GetString"};
constexpr Access<const double> kSetReal{"fmi2SetReal"};
constexpr Access<const int> kSetInteger{"fmi2SetInteger"};
constexpr Access<const Boolean> kSetBoolean{"fmi2SetBoolean"};
constexpr Access<const char* const> kSetString{"fmi2SetString"};

void log_message(void* environment, const char*, Status status, const char* category,
                 const char* format, ...) {
  if (environment == nullptr || format == nullptr) return;
  std::array<char, 8192> message;
  std::va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(message.data(), message.size(), format, arguments);
  va_end(arguments);
  static_cast<Instance*>(environment)->log(status, category, message.data());
}

std::string to_uri(const std::string& path) {
  std::string uri = "file://";
  for (const unsigned char each : path) {
    const bool is_safe =
        std::isalnum(each) != 0 || std::string_view("/-._~").find(each) != std::string_view::npos;
    std::array<char, 4> text{};
    std::snprintf(text.data(), text.size(), is_safe ? "%c" : "%%%02X", each);
    uri += text.data();
  }
  return uri;
}

class Fmi2 final : public Instance {
 public:
  Fmi2(Library& library, const Description& description, const Setup& setup)
      : Instance(library, description, setup,
                 {{"fmi2GetFMUstate"},
                  {"fmi2SetFMUstate"},
                  {"fmi2FreeFMUstate"},
                  {"fmi2SerializedFMUstateSize"},
                  {"fmi2SerializeFMUstate"},
                  {"fmi2DeSerializeFMUstate"},
                  {"fmi2Terminate"},
                  "fmi2FreeInstance"}),
        resources_(to_uri(setup.resources)) {
    const auto instantiate = reinterpret_cast<Instantiate>(library.function("fmi2Instantiate"));
    adopt(instantiate(setup_.name.c_str(), kCoSimulation, description.token.c_str(),
                      resources_.c_str(), &callbacks_, false, true),
          kSetDebugLogging);
  }
  ~Fmi2() override { release(); }

  Elements get(const Variable& variable) override {
    Elements elements;
    if (variable.kind == Kind::float64) {
      call_on(variable, kGetReal, &elements.reals.emplace_back());
    } else if (variable.kind == Kind::string) {
      const char* text = nullptr;
      call_on(variable, kGetString, &text);
      elements.texts.emplace_back(text == nullptr ? "" : text);
    } else {
      int whole = 0;
      call_on(variable, variable.kind == Kind::boolean ? kGetBoolean : kGetInteger, &whole);
      elements.wholes.push_back(whole);
    }
    return elements;
  }

  void set(const Variable& variable, const Elements& elements) override {
    if (variable.kind == Kind::float64) {
      call_on(variable, kSetReal, elements.reals.data());
    } else if (variable.kind == Kind::string) {
      const char* text = elements.texts.front().c_str();
      call_on(variable, kSetString, &text);
    } else {
      const int whole = static_cast<int>(elements.wholes.front());
      call_on(variable, variable.kind == Kind::boolean ? kSetBoolean : kSetInteger, &whole);
    }
  }

  void configure(const std::vector<Setting>& settings) override {
    for (const Setting& setting : settings) set(*setting.variable, setting.elements);
  }

  void enter_initialization(double start) override {
    call(kSetupExperiment, setup_.tolerance.has_value(), setup_.tolerance.value_or(0), start,
         setup_.stop > start, setup_.stop.value_or(0));
    call(kEnterInitializationMode);
  }
  void exit_initialization() override { call(kExitInitializationMode); }

  StepOutcome step(double from, double length, bool is_final) override {
    const Status status = attempt(kDoStep, from, length, is_final);
    if (is_good(status)) return {};
    const std::string logged = complaints();
    Boolean has_ended = 0;
    if (status == Status::discard && is_good(attempt(kGetBooleanStatus, kTerminated, &has_ended)) &&
        has_ended != 0) {
      return {false, true, {}};
    }
    fail_step(status, kDoStep.name, from, length, logged);
  }

 private:
  const std::string resources_;
  const Callbacks callbacks_{log_message, std::calloc, std::free, nullptr,
                             static_cast<Instance*>(this)};
};

}  // namespace

std::unique_ptr<Instance> instantiate_fmi2(Library& library, const Description& description,
                                           const Setup& setup) {
  return std::make_unique<Fmi2>(library, description, setup);
}

}  // namespace tactus::fmu
