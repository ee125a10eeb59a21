// The functions of FMI 3.0 for co-simulation, as the standard declares them, and their use.
#include <algorithm>
#include <type_traits>

#include "instance.hpp"

namespace tactus::fmu {
namespace {

using Byte = std::uint8_t;
using Logger = void (*)(void* environment, Status, const char* category, const char* message);
using IntermediateUpdate = void (*)(void* environment, double time, bool set_requested,
                                    bool get_allowed, bool step_finished, bool can_return_early,
                                    bool* return_early, double* return_time);
using Instantiate = void* (*)(const char* name, const char* token, const char* resources,
                              bool visible, bool logging, bool event_mode, bool early_return,
                              const Reference* intermediates, std::size_t count, void* environment,
                              Logger, IntermediateUpdate);

template <class... Arguments>
using CallOn = Call<const Reference*, std::size_t, Arguments...>;

template <class T>
struct Access {
  CallOn<T*, std::size_t> get;
  CallOn<const T*, std::size_t> set;
};

constexpr Call<bool, std::size_t, const char* const*> kSetDebugLogging{"fmi3SetDebugLogging"};
constexpr Call<> kEnterConfigurationMode{"fmi3EnterConfigurationMode"};
constexpr Call<> kExitConfigurationMode{"fmi3ExitConfigurationMode"};
constexpr Call<bool, double, double, bool, double> kEnterInitializationMode{
    "fmi3EnterInitializationMode"};
constexpr Call<> kExitInitializationMode{"fmi3ExitInitializationMode"};
constexpr Call<double, double, bool, bool*, bool*, bool*, double*> kDoStep{"fmi3DoStep"};
constexpr Call<> kEnterEventMode{"fmi3EnterEventMode"};
constexpr Call<bool*, bool*, bool*, bool*, bool*, double*> kUpdateDiscreteStates{
    "fmi3UpdateDiscreteStates"};
constexpr Call<> kEnterStepMode{"fmi3EnterStepMode"};
constexpr CallOn<double*, EventMode::News*> kGetIntervalDecimal{"fmi3GetIntervalDecimal"};
constexpr CallOn<double*> kGetShiftDecimal{"fmi3GetShiftDecimal"};
constexpr CallOn<bool*> kGetClock{"fmi3GetClock"};
constexpr CallOn<const bool*> kSetClock{"fmi3SetClock"};
constexpr CallOn<std::size_t*, const Byte**, std::size_t> kGetBinary{"fmi3GetBinary"};
constexpr CallOn<const std::size_t*, const Byte* const*, std::size_t> kSetBinary{"fmi3SetBinary"};
constexpr Access<const char*> kString{{"fmi3GetString"}, {"fmi3SetString"}};

// Calls `use` with the functions for a kind of number.
template <class Use>
void with_access(Kind kind, const Use& use) {
  switch (kind) {
    case Kind::float32:
      return use(Access<float>{{"fmi3GetFloat32"}, {"fmi3SetFloat32"}});
    case Kind::float64:
      return use(Access<double>{{"fmi3GetFloat64"}, {"fmi3SetFloat64"}});
    case Kind::int8:
      return use(Access<std::int8_t>{{"fmi3GetInt8"}, {"fmi3SetInt8"}});
    case Kind::uint8:
      return use(Access<std::uint8_t>{{"fmi3GetUInt8"}, {"fmi3SetUInt8"}});
    case Kind::int16:
      return use(Access<std::int16_t>{{"fmi3GetInt16"}, {"fmi3SetInt16"}});
    case Kind::uint16:
      return use(Access<std::uint16_t>{{"fmi3GetUInt16"}, {"fmi3SetUInt16"}});
    case Kind::int32:
      return use(Access<std::int32_t>{{"fmi3GetInt32"}, {"fmi3SetInt32"}});
    case Kind::uint32:
      return use(Access<std::uint32_t>{{"fmi3GetUInt32"}, {"fmi3SetUInt32"}});
    case Kind::int64:
      return use(Access<std::int64_t>{{"fmi3GetInt64"}, {"fmi3SetInt64"}});
    case Kind::uint64:
      return use(Access<std::uint64_t>{{"fmi3GetUInt64"}, {"fmi3SetUInt64"}});
    default:
      return use(Access<bool>{{"fmi3GetBoolean"}, {"fmi3SetBoolean"}});
  }
}

template <class T, class Lists>
auto& list_for(Lists& elements) {
  if constexpr (std::is_floating_point_v<T>) {
    return elements.reals;
  } else {
    return elements.wholes;
  }
}

void log_message(void* environment, Status status, const char* category, const char* message) {
  if (environment != nullptr) static_cast<Instance*>(environment)->log(status, category, message);
}

class Fmi3 final : public Instance, EventMode {
 public:
  Fmi3(Library& library, const Description& description, const Setup& setup)
      : Instance(library, description, setup,
                 {{"fmi3GetFMUState"},
                  {"fmi3SetFMUState"},
                  {"fmi3FreeFMUState"},
                  {"fmi3SerializedFMUStateSize"},
                  {"fmi3SerializeFMUState"},
                  {"fmi3DeserializeFMUState"},
                  {"fmi3Terminate"},
                  "fmi3FreeInstance"}),
        resources_(setup.resources / "") {
    const auto instantiate =
        reinterpret_cast<Instantiate>(library.function("fmi3InstantiateCoSimulation"));
    // The rest of a step that returns early is a step of another length.
    const bool may_return_early = setup.event_mode && description.can_vary_step;
    adopt(instantiate(setup_.name.c_str(), description.token.c_str(), resources_.c_str(), false,
                      true, setup.event_mode, may_return_early, nullptr, 0,
                      static_cast<Instance*>(this), log_message, nullptr),
          kSetDebugLogging);
  }
  ~Fmi3() override { release(); }

  Elements get(const Variable& variable) override {
    Elements elements;
    const std::size_t size = variable.size();
    if (size == 0) return elements;
    if (variable.kind == Kind::clock) {
      bool ticks = false;
      call_on(variable, kGetClock, &ticks);
      elements.wholes.push_back(ticks ? 1 : 0);
    } else if (variable.kind == Kind::string) {
      std::vector<const char*> texts(size);
      call_on(variable, kString.get, texts.data(), size);
      for (const char* text : texts) elements.texts.emplace_back(text == nullptr ? "" : text);
    } else if (variable.kind == Kind::binary) {
      std::vector<std::size_t> sizes(size);
      std::vector<const Byte*> starts(size);
      call_on(variable, kGetBinary, sizes.data(), starts.data(), size);
      for (std::size_t at = 0; at < size; ++at) {
        elements.texts.emplace_back(starts[at], starts[at] + (starts[at] ? sizes[at] : 0));
      }
    } else {
      with_access(variable.kind, [&](auto access) { get_numbers(variable, access, elements); });
    }
    return elements;
  }

  void set(const Variable& variable, const Elements& elements) override {
    const std::size_t size = variable.size();
    if (size == 0) return;
    if (variable.kind == Kind::clock) {
      const bool ticks = elements.wholes.front() != 0;
      call_on(variable, kSetClock, &ticks);
    } else if (variable.kind == Kind::string) {
      std::vector<const char*> texts;
      texts.reserve(size);
      for (const std::string& text : elements.texts) texts.push_back(text.c_str());
      call_on(variable, kString.set, texts.data(), size);
    } else if (variable.kind == Kind::binary) {
      std::vector<std::size_t> sizes;
      std::vector<const Byte*> starts;
      for (const std::string& bytes : elements.texts) {
        sizes.push_back(bytes.size());
        starts.push_back(reinterpret_cast<const Byte*>(bytes.data()));
      }
      call_on(variable, kSetBinary, sizes.data(), starts.data(), size);
    } else {
      with_access(variable.kind, [&](auto access) { set_numbers(variable, access, elements); });
    }
  }

  void configure(const std::vector<Setting>& settings) override {
    call(kEnterConfigurationMode);
    for (const Setting& setting : settings) set(*setting.variable, setting.elements);
    call(kExitConfigurationMode);
  }

  void enter_initialization(double start) override {
    call(kEnterInitializationMode, setup_.tolerance.has_value(), setup_.tolerance.value_or(0),
         start, setup_.stop > start, setup_.stop.value_or(0));
  }
  void exit_initialization() override { call(kExitInitializationMode); }

  StepOutcome step(double from, double length, bool is_final) override {
    StepOutcome outcome;
    bool is_early = false;
    double reached = from + length;
    const Status status = attempt(kDoStep, from, length, is_final, &outcome.wants_event,
                                  &outcome.wants_to_end, &is_early, &reached);
    if (!is_good(status) && !(status == Status::discard && outcome.wants_to_end)) {
      fail_step(status, kDoStep.name, from, length, complaints());
    }
    if (is_early) outcome.returned_at = reached;
    return outcome;
  }

  EventMode* event_mode() override {
    return setup_.event_mode ? static_cast<EventMode*>(this) : nullptr;
  }

 private:
  void enter_event_mode() override { call(kEnterEventMode); }
  void enter_step_mode() override { call(kEnterStepMode); }

  Update update() override {
    Update update;
    bool nominals_changed = false, states_changed = false, has_next = false;
    double next = 0;
    call(kUpdateDiscreteStates, &update.again, &update.wants_to_end, &nominals_changed,
         &states_changed, &has_next, &next);
    if (has_next) update.next_event = next;
    return update;
  }

  Interval interval(const Variable& clock) override {
    Interval interval;
    call_on(clock, kGetIntervalDecimal, &interval.seconds, &interval.news);
    return interval;
  }

  double shift(const Variable& clock) override {
    double seconds = 0;
    call_on(clock, kGetShiftDecimal, &seconds);
    return seconds;
  }

  // The buffers are no vectors, since one of bool is packed.
  template <class T>
  void get_numbers(const Variable& variable, Access<T> access, Elements& elements) {
    const std::size_t size = variable.size();
    const auto numbers = std::make_unique<T[]>(size);
    call_on(variable, access.get, numbers.get(), size);
    list_for<T>(elements).assign(numbers.get(), numbers.get() + size);
  }

  template <class T>
  void set_numbers(const Variable& variable, Access<T> access, const Elements& elements) {
    const auto& list = list_for<T>(elements);
    const auto numbers = std::make_unique<T[]>(list.size());
    std::copy(list.begin(), list.end(), numbers.get());
    call_on(variable, access.set, numbers.get(), list.size());
  }

  const std::string resources_;
};

}  // namespace

std::unique_ptr<Instance> instantiate_fmi3(Library& library, const Description& description,
                                           const Setup& setup) {
  return std::make_unique<Fmi3>(library, description, setup);
}

}  // namespace tactus::fmu
