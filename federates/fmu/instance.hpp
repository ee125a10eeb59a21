// One instance of an FMU, behind the calls that FMI 2 and FMI 3 have in common.
#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "description.hpp"
#include "library.hpp"
#include "values.hpp"

namespace tactus::fmu {

enum class Status : int { ok, warning, discard, error, fatal };

// A function of the standard that takes the instance, then `Arguments`, and returns a status.
template <class... Arguments>
struct Call {
  using Pointer = Status (*)(void*, Arguments...);
  const char* name;
};

struct Setup {
  std::string name;
  std::filesystem::path resources;
  std::optional<double> tolerance;
  std::optional<double> stop;
  bool event_mode = false;
  bool debug = false;
};

struct StepOutcome {
  bool wants_event = false;
  bool wants_to_end = false;
  std::optional<double> returned_at;  // If early.
};

// What only FMI 3 has.
class EventMode {
 public:
  struct Update {
    bool again = false;
    bool wants_to_end = false;
    std::optional<double> next_event;
  };
  enum class News : int { unknown, unchanged, changed };
  struct Interval {
    News news = News::unknown;
    double seconds = 0;
  };

  virtual void enter_event_mode() = 0;
  virtual Update update() = 0;
  virtual void enter_step_mode() = 0;
  virtual Interval interval(const Variable& clock) = 0;
  virtual double shift(const Variable& clock) = 0;

 protected:
  ~EventMode() = default;
};

// A call that goes wrong throws Fault, with what the FMU logged in it.
class Instance {
 public:
  // It must not outlive its instance.
  using State = std::shared_ptr<void>;

  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  virtual ~Instance() = default;

  virtual Elements get(const Variable& variable) = 0;
  virtual void set(const Variable& variable, const Elements& elements) = 0;
  // Sets structural parameters, before anything else.
  virtual void configure(const std::vector<Setting>& settings) = 0;
  virtual void enter_initialization(double start) = 0;
  virtual void exit_initialization() = 0;
  // `is_final` promises that no state from before `from` will be restored.
  virtual StepOutcome step(double from, double length, bool is_final) = 0;
  // Null unless it is used.
  virtual EventMode* event_mode() { return nullptr; }

  State save();
  void restore(const State& state);
  // The present state, for another process.
  std::string serialize();
  void deserialize(std::string_view bytes);
  // Does nothing after an error.
  void terminate();

  // For the FMU's callback, from any thread.
  void log(Status status, const char* category, const char* message);

 protected:
  // Those whose signatures the two versions share.
  struct Calls {
    Call<void**> get_state;
    Call<void*> set_state;
    Call<void**> free_state;
    Call<void*, std::size_t*> serialized_size;
    Call<void*, char*, std::size_t> serialize;
    Call<const char*, std::size_t, void**> deserialize;
    Call<> terminate;
    const char* free_instance;
  };

  Instance(Library& library, const Description& description, Setup setup, const Calls& calls);

  template <class... Arguments, class... Given>
  Status attempt(Call<Arguments...> call, Given... given) {
    const auto function =
        reinterpret_cast<typename Call<Arguments...>::Pointer>(library_.function(call.name));
    begin_call();
    return function(handle_, given...);
  }
  template <class... Arguments, class... Given>
  void call(Call<Arguments...> call, Given... given) {
    if (const Status status = attempt(call, given...); !is_good(status)) fail(status, call.name);
  }
  template <class... Arguments, class... Given>
  void call_on(const Variable& variable, Call<Arguments...> call, Given... given) {
    const Status status = attempt(call, &variable.reference, std::size_t{1}, given...);
    if (!is_good(status)) fail(status, call.name + (" of \"" + variable.name + '"'));
  }
  static bool is_good(Status status) { return status == Status::ok || status == Status::warning; }
  [[noreturn]] void fail(Status status, const std::string& what);
  [[noreturn]] void fail_step(Status status, const char* name, double from, double length,
                              const std::string& logged);
  std::string complaints();

  // Takes what instantiation returned, and narrows its logging.
  template <class Flag>
  void adopt(void* handle, Call<Flag, std::size_t, const char* const*> set_logging) {
    handle_ = handle;
    if (handle == nullptr) fail(Status::error, "instantiation");
    if (categories_.empty()) return;
    attempt(set_logging, Flag{false}, std::size_t{0}, nullptr);
    attempt(set_logging, Flag{true}, categories_.size(), categories_.data());
  }
  // For the destructor of the class that owns the callbacks.
  void release() noexcept;

  Library& library_;
  const Setup setup_;

 private:
  template <class Make>
  State new_state(Make make);
  void begin_call();
  [[noreturn]] void fail_with(Status status, const std::string& cause, const std::string& logged);

  const Calls calls_;
  std::vector<const char*> categories_;  // To log; all if there are none.
  void* handle_ = nullptr;
  bool has_erred_ = false;
  bool is_lost_ = false;  // After a fatal error, no call is allowed.
  std::mutex log_mutex_;
  std::string complaints_;  // Of the current call.
};

std::unique_ptr<Instance> instantiate_fmi2(Library&, const Description&, const Setup&);
std::unique_ptr<Instance> instantiate_fmi3(Library&, const Description&, const Setup&);

}  // namespace tactus::fmu
