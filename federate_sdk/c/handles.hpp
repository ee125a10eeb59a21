// What stands behind the C API's handles, and the barrier that no exception crosses.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "tactus/federate.hpp"
#include "tactus/function.hpp"
#include "tactus/tactus.h"

// The C API copies no value that it only passes on.
template <>
struct tactus::Codec<tactus::ValueView> {
  static ValueView encode(ValueView value) { return value; }
  static ValueView decode(ValueView value) { return value; }
};

namespace tactus::c {

// Where a value came from, so that an error in reading it has a member and a name.
struct Source {
  enum class Kind { parameter, input, argument };

  tactus_member* member = nullptr;
  Kind kind = Kind::input;
  std::string name;
};

// An event in C's form, with the text that it points to.
struct Delivery {
  tactus_event_t event{};
  std::string sender;
  std::string data;
};

struct Failure {
  tactus_code_t code = TACTUS_OK;
  std::string message;
  bool fetched = false;
};

}  // namespace tactus::c

struct tactus_input_handle {
  tactus_member* member;
  tactus::Input<tactus::ValueView> input;
  tactus::c::Source source;
};

struct tactus_output_handle {
  tactus_member* member;
  tactus::Output<tactus::ValueView> output;
};

struct tactus_attribute_handle {
  tactus_member* member;
  tactus::Attribute<tactus::ValueView> attribute;
};

struct tactus_member {
  // These throw if the member is of the other sort, or has not joined.
  tactus::Member& any();
  tactus::Federate& federate();
  tactus::Function& function();

  // Keeps the exception that is being handled, unless an earlier one is kept. Returns its code.
  tactus_code_t keep_exception() noexcept;

  tactus::c::Failure failure;
  tactus::c::Failure join_failure;
  bool calling_back = false;
  bool over = false;

  std::map<std::string, tactus_input_handle, std::less<>> inputs;
  std::map<std::string, tactus_output_handle, std::less<>> outputs;
  std::map<std::string, tactus_attribute_handle, std::less<>> attributes;
  // By name, type and bytes, since a fallback may differ from call to call.
  std::map<std::tuple<std::string, tactus::Type, std::string>, tactus::c::Source> parameters;
  std::vector<std::pair<std::string, tactus::Value>> all_parameters;
  std::vector<tactus::c::Delivery> deliveries;  // Made when the first is asked for.
  std::string formatted_time;

  // Last, since their destructors may still call back.
  std::optional<tactus::Federate> joined_federate;
  std::optional<tactus::Function> joined_function;
};

namespace tactus::c {

[[noreturn]] inline void misuse(const std::string& cause) { throw Error(ErrorCode::usage, cause); }

template <class T>
T* required(T* pointer, const char* what) {
  if (pointer == nullptr) misuse(std::string(what) + " must not be NULL");
  return pointer;
}

// Does something for a member, and returns the code.
template <class Deed>
tactus_code_t act(tactus_member* member, const Deed& deed) noexcept {
  if (member == nullptr) return TACTUS_ERROR_USAGE;
  try {
    deed();
    return TACTUS_OK;
  } catch (...) {
    return member->keep_exception();
  }
}

// Finds something out for a member, or returns `otherwise`.
template <class Question, class Result = std::invoke_result_t<Question>>
Result ask(tactus_member* member, const Question& question, Result otherwise = {}) noexcept {
  act(member, [&] { otherwise = question(); });
  return otherwise;
}

template <class Handle>
tactus_member* member_of(const Handle* handle) {
  return handle == nullptr ? nullptr : handle->member;
}

// Marks the time for which the program's own code runs inside a call of the library.
class CallingBack {
 public:
  explicit CallingBack(tactus_member& member) : member_(member) { member_.calling_back = true; }
  CallingBack(const CallingBack&) = delete;
  CallingBack& operator=(const CallingBack&) = delete;
  ~CallingBack() { member_.calling_back = false; }

 private:
  tactus_member& member_;
};

// values.cpp. The view may point into the value. `to_c` needs a NUL after the view's bytes.
ValueView view_of(const tactus_value_t& value);
// The same, but JSON is checked and spelt as every other federate spells it, in `room`.
ValueView sendable(const tactus_value_t& value, Value& room);
tactus_value_t to_c(ValueView value, Source* source);
tactus_value_t no_value();  // Of an input before its first event, or after an error.
std::optional<Time> optional_time(tactus_time_t time);
Time time_of(tactus_time_t time);
tactus_time_t bad_time();  // After an error: no call takes it.

}  // namespace tactus::c
