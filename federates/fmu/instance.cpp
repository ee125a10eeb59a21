#include "instance.hpp"

#include <array>
#include <cstdio>
#include <utility>

#include "fault.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

const char* name_of(Status status) {
  constexpr std::array kNames{"OK", "Warning", "Discard", "Error", "Fatal"};
  const auto index = static_cast<std::size_t>(status);
  return index < kNames.size() ? kNames[index] : "an unknown status";
}

}  // namespace

Instance::Instance(Library& library, const Description& description, Setup setup,
                   const Calls& calls)
    : library_(library), setup_(std::move(setup)), calls_(calls) {
  // Logging is on, or a failure would have no cause. Traces are slow, and are turned off where they
  // have categories; other FMUs keep all, as some put their errors in none.
  bool has_traces = false;
  for (const std::string& category : description.log_categories) {
    if (category.rfind("logStatus", 0) == 0) {
      categories_.push_back(category.c_str());
    } else if (category != "logAll") {
      has_traces = true;
    }
  }
  if (setup_.debug || !has_traces) categories_.clear();
}

void Instance::release() noexcept {
  if (handle_ == nullptr || is_lost_) return;
  try {
    reinterpret_cast<void (*)(void*)>(library_.function(calls_.free_instance))(handle_);
  } catch (const Fault& fault) {
    std::fprintf(stderr, "%s\n", fault.what());
  }
}

template <class Make>
Instance::State Instance::new_state(Make make) {
  void* state = nullptr;
  library_.function(calls_.free_state.name);  // So that freeing cannot throw.
  make(&state);
  return {state, [this](void* saved) {
            if (!is_lost_) attempt(calls_.free_state, &saved);
          }};
}

Instance::State Instance::save() {
  return new_state([this](void** state) { call(calls_.get_state, state); });
}

std::string Instance::serialize() {
  const State state = save();
  std::size_t size = 0;
  call(calls_.serialized_size, state.get(), &size);
  std::string bytes(size, '\0');
  call(calls_.serialize, state.get(), bytes.data(), size);
  return bytes;
}

void Instance::deserialize(std::string_view bytes) {
  const std::vector<char> aligned(bytes.begin(), bytes.end());  // Some FMUs cast it to a struct.
  restore(new_state(
      [&](void** state) { call(calls_.deserialize, aligned.data(), aligned.size(), state); }));
}

void Instance::restore(const State& state) {
  call(calls_.set_state, state.get());
  has_erred_ = false;
}

void Instance::terminate() {
  if (!has_erred_) call(calls_.terminate);
}

void Instance::log(Status status, const char* category, const char* message) {
  if (message == nullptr || (status == Status::ok && !setup_.debug)) return;
  std::string_view text = message;
  text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
  const std::scoped_lock lock(log_mutex_);
  std::fprintf(stderr, "%s [%s] %.*s\n", name_of(status), category == nullptr ? "" : category,
               static_cast<int>(text.size()), text.data());
  if (status == Status::ok) return;
  // The cause is usually the last thing said.
  constexpr std::size_t kKept = 2000;
  if (complaints_.size() > kKept) complaints_.clear();
  complaints_.append(complaints_.empty() ? "" : "; ").append(text.substr(0, kKept));
}

void Instance::begin_call() {
  if (is_lost_) throw Fault("the FMU cannot go on after its fatal error");
  complaints();
}

std::string Instance::complaints() {
  const std::scoped_lock lock(log_mutex_);
  return std::exchange(complaints_, {});
}

void Instance::fail(Status status, const std::string& what) {
  fail_with(status, what + " returned " + name_of(status), complaints());
}

void Instance::fail_step(Status status, const char* name, double from, double length,
                         const std::string& logged) {
  std::string cause = name + (" from " + decimal(from)) + " s by " + decimal(length) +
                      " s returned " + name_of(status);
  if (status == Status::discard) cause += ", so a smaller step may help";
  fail_with(status, cause, logged);
}

void Instance::fail_with(Status status, const std::string& cause, const std::string& logged) {
  has_erred_ = true;
  is_lost_ = status == Status::fatal;
  if (!logged.empty()) throw Fault(cause + ": " + logged);
  throw Fault(cause +
              (categories_.empty() ? "" : ". With options.debug = true its log may say why"));
}

}  // namespace tactus::fmu
