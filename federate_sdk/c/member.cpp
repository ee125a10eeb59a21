// The C API for what every member has: its life, errors, parameters and clock.
#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <new>

#include "handles.hpp"

using namespace tactus;
using namespace tactus::c;

static_assert(TACTUS_ERROR_USAGE == static_cast<int>(ErrorCode::usage) &&
              TACTUS_ERROR_CONNECTION == static_cast<int>(ErrorCode::connection) &&
              TACTUS_ERROR_REFUSED == static_cast<int>(ErrorCode::refused) &&
              TACTUS_ERROR_PARAMETER == static_cast<int>(ErrorCode::parameter) &&
              TACTUS_ERROR_TYPE == static_cast<int>(ErrorCode::type) &&
              TACTUS_ERROR_TIME == static_cast<int>(ErrorCode::time) &&
              TACTUS_ERROR_RUN_FAILED == static_cast<int>(ErrorCode::run_failed));

Member& tactus_member::any() {
  if (joined_federate) return *joined_federate;
  if (joined_function) return *joined_function;
  throw Error(static_cast<ErrorCode>(join_failure.code), join_failure.message);
}

Federate& tactus_member::federate() {
  if (joined_federate) return *joined_federate;
  misuse("\"" + any().name() + "\" has joined as a function, and this call is for a federate");
}

Function& tactus_member::function() {
  if (joined_function) return *joined_function;
  misuse("\"" + any().name() + "\" has joined as a federate, and this call is for a function");
}

tactus_code_t tactus_member::keep_exception() noexcept {
  const auto keep = [this](tactus_code_t code, const char* message) {
    if (failure.code != TACTUS_OK) return code;
    failure.code = code;
    try {
      failure.message = message;
    } catch (const std::bad_alloc&) {
      failure.message = "out of memory";  // Short enough to need none.
    }
    return code;
  };
  try {
    throw;
  } catch (const Error& error) {
    return keep(static_cast<tactus_code_t>(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    return keep(TACTUS_ERROR_SYSTEM, "out of memory");
  } catch (const std::exception& error) {
    return keep(TACTUS_ERROR_SYSTEM, error.what());
  } catch (...) {
    return keep(TACTUS_ERROR_SYSTEM, "a callback threw something that is no std::exception");
  }
}

namespace {

// Every program has the fields up to `timeout`. One built with a later header has more than this
// library, and must leave those at 0.
void check_size(const tactus_join_options_t& options) {
  if (options.size < offsetof(tactus_join_options_t, timeout) + sizeof options.timeout) {
    misuse("the size in the options must be sizeof(tactus_join_options_t)");
  }
  if (options.size <= sizeof options) return;
  const auto* bytes = reinterpret_cast<const char*>(&options);
  if (std::any_of(bytes + sizeof options, bytes + options.size, [](char it) { return it != 0; })) {
    misuse("the options set a field that this version of the library does not have");
  }
}

template <class Part>
tactus_member* join(const tactus_join_options_t* given, std::optional<Part> tactus_member::* part) {
  auto* member = new (std::nothrow) tactus_member;
  const tactus_code_t code = act(member, [&] {
    JoinOptions options;
    if (given != nullptr) {
      check_size(*given);
      if (!(given->timeout >= 0)) misuse("the timeout must be a number of seconds, or 0");
      if (given->rti != nullptr) options.rti = given->rti;
      if (given->federate != nullptr) options.federate = given->federate;
      if (given->timeout > 0) options.timeout = given->timeout;
    }
    (member->*part).emplace(Part::join(options));
  });
  if (code != TACTUS_OK) act(member, [&] { member->join_failure = member->failure; });
  return member;
}

tactus_value_t keep_parameter(tactus_member* member, const char* name, const Value& value) {
  auto& [key, source] = *member->parameters
                             .try_emplace({name, value.type(), std::string(value.data())},
                                          Source{member, Source::Kind::parameter, name})
                             .first;
  return to_c({value.type(), std::get<2>(key)}, &source);
}

}  // namespace

tactus_member_t* tactus_join(const tactus_join_options_t* options) {
  return join(options, &tactus_member::joined_federate);
}

tactus_member_t* tactus_join_function(const tactus_join_options_t* options) {
  return join(options, &tactus_member::joined_function);
}

tactus_code_t tactus_close(tactus_member_t* member) {
  if (member == nullptr) return TACTUS_ERROR_USAGE;
  if (member->calling_back) return act(member, [] { misuse("a callback must not close"); });
  const Failure& failure = member->failure;
  if (failure.code != TACTUS_OK) {
    if (!failure.fetched) std::fprintf(stderr, "%s\n", failure.message.c_str());
    if (member->joined_federate) act(member, [&] { member->federate().fail(failure.message); });
  }
  const tactus_code_t code = failure.code;
  delete member;
  return code;
}

tactus_code_t tactus_error_code(const tactus_member_t* member) {
  return member == nullptr ? TACTUS_ERROR_USAGE : member->failure.code;
}

const char* tactus_error_message(tactus_member_t* member) {
  if (member == nullptr) return "the member is NULL";
  member->failure.fetched = member->failure.code != TACTUS_OK;
  return member->failure.message.c_str();
}

void tactus_clear_error(tactus_member_t* member) {
  if (member != nullptr) member->failure = {};
}

tactus_code_t tactus_fail(tactus_member_t* member, const char* message) {
  return act(member, [&] {
    required(message, "the message");
    if (member->joined_function) throw Error(ErrorCode::run_failed, message);  // For `serve`.
    member->federate().fail(message);
  });
}

const char* tactus_name(tactus_member_t* member) {
  return ask(member, [&] { return member->any().name().c_str(); }, "");
}
uint32_t tactus_index(tactus_member_t* member) {
  return ask(member, [&] { return member->any().index(); });
}
uint32_t tactus_count(tactus_member_t* member) {
  return ask(member, [&] { return member->any().count(); });
}
uint64_t tactus_seed(tactus_member_t* member) {
  return ask(member, [&] { return member->any().seed(); });
}
double tactus_lookahead(tactus_member_t* member) {
  return ask(member, [&] { return member->any().lookahead(); });
}
const char* tactus_start_date(tactus_member_t* member) {
  return ask(member, [&] { return member->any().start_date().c_str(); }, "");
}

tactus_value_t tactus_param(tactus_member_t* member, const char* name) {
  const auto find = [&] {
    return keep_parameter(member, name, member->any().param<Value>(required(name, "the name")));
  };
  return ask(member, find, no_value());
}

tactus_value_t tactus_param_or(tactus_member_t* member, const char* name, tactus_value_t fallback) {
  const auto find = [&] {
    required(name, "the name");
    Value room;
    return keep_parameter(member, name, member->any().param(name, Value(sendable(fallback, room))));
  };
  return ask(member, find, no_value());
}

const char* tactus_param_name(tactus_member_t* member, size_t index) {
  return ask(member, [&] {
    auto& all = member->all_parameters;
    if (all.empty()) all = member->any().params();
    return index < all.size() ? all[index].first.c_str() : nullptr;
  });
}

tactus_code_t tactus_reject_param(tactus_member_t* member, const char* name, const char* cause) {
  return act(member, [&] {
    member->any().reject_param(required(name, "the name"), required(cause, "the cause"));
  });
}

tactus_code_t tactus_refuse(tactus_member_t* member, const char* cause) {
  return act(member, [&] { member->any().refuse(required(cause, "the cause")); });
}

int64_t tactus_to_ticks(tactus_member_t* member, tactus_time_t time) {
  return ask(member, [&] { return member->any().to_ticks(time_of(time)); });
}

tactus_time_t tactus_parse_time(tactus_member_t* member, const char* text) {
  const auto parse = [&] {
    const Member& any = member->any();
    return tactus_ticks(any.to_ticks(any.parse_time(required(text, "the text"))));
  };
  return ask(member, parse, bad_time());
}

const char* tactus_format_time(tactus_member_t* member, tactus_time_t time) {
  const auto format = [&] {
    return (member->formatted_time = member->any().format_time(time_of(time))).c_str();
  };
  return ask(member, format, "");
}
