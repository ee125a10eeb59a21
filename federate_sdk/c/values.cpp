// The C API's values and times.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "formats/json_value.hpp"
#include "handles.hpp"

namespace tactus::c {
namespace {

static_assert(TACTUS_TYPE_NULL == static_cast<int>(Type::null) &&
              TACTUS_TYPE_BOOLEAN == static_cast<int>(Type::boolean) &&
              TACTUS_TYPE_INTEGER == static_cast<int>(Type::integer) &&
              TACTUS_TYPE_NUMBER == static_cast<int>(Type::number) &&
              TACTUS_TYPE_TEXT == static_cast<int>(Type::text) &&
              TACTUS_TYPE_BYTES == static_cast<int>(Type::bytes) &&
              TACTUS_TYPE_VECTOR == static_cast<int>(Type::vector) &&
              TACTUS_TYPE_JSON == static_cast<int>(Type::json) &&
              TACTUS_TYPE_COMPLEX == static_cast<int>(Type::complex));

enum TimeForm { kNoTime, kSeconds, kTicks };

// How much of `held` a type takes. 0 for those that are pointed to.
std::size_t held_size(Type type) {
  if (type == Type::boolean) return 1;
  if (type == Type::integer || type == Type::number) return 8;
  return type == Type::complex ? 16 : 0;
}

tactus_value_t pointing(std::int32_t type, const void* data, std::size_t size) {
  return {type, data, size, {}, nullptr};
}

// A NULL gets a size, so that it is refused where the value is used.
tactus_value_t pointing(std::int32_t type, const char* text) {
  return pointing(type, text, text == nullptr ? 1 : std::strlen(text));
}

bool is_no_value(const tactus_value_t& value) {
  return value.type == TACTUS_TYPE_NULL && value.held[0] != 0;
}

[[noreturn]] void blame(const Source& source, const Error& error) {
  if (source.kind == Source::Kind::parameter) {
    source.member->any().reject_param(source.name, std::string("is wrong: ") + error.what());
  }
  const bool is_input = source.kind == Source::Kind::input;
  throw Error(error.code(), (is_input ? "input \"" + source.name + "\": " : "an argument: ") +
                                std::string(error.what()));
}

// Gives the value to `take`, unless there is none yet.
template <class Take>
tactus_code_t read(const tactus_value_t& value, const Take& take) noexcept {
  const auto* source = static_cast<const Source*>(value.source);
  const auto deed = [&] {
    try {
      if (!is_no_value(value)) take(view_of(value));
    } catch (const Error& error) {
      if (source == nullptr || error.code() == ErrorCode::usage) throw;
      blame(*source, error);
    }
  };
  if (source != nullptr) return act(source->member, deed);
  tactus_member nobody;  // The program made this value itself.
  return act(&nobody, deed);
}

template <class T>
T read_as(const tactus_value_t& value) noexcept {
  T result{};
  read(value, [&](ValueView view) { result = view.as<T>(); });
  return result;
}

}  // namespace

ValueView view_of(const tactus_value_t& value) {
  if (value.type < TACTUS_TYPE_NULL || value.type > TACTUS_TYPE_COMPLEX) {
    misuse("a value has the type " + std::to_string(value.type) + ", which is none");
  }
  const auto type = static_cast<Type>(value.type);
  if (type == Type::null) return {};
  if (const std::size_t size = held_size(type)) {
    return {type, {reinterpret_cast<const char*>(value.held), size}};
  }
  if (value.size == 0) return {type, ""};
  if (value.size > PTRDIFF_MAX || (type == Type::vector && value.size % sizeof(double) != 0)) {
    misuse("a value has a size that cannot be");
  }
  return {type, {static_cast<const char*>(required(value.data, "a value's data")), value.size}};
}

ValueView sendable(const tactus_value_t& value, Value& room) {
  const ValueView view = view_of(value);
  if (view.type() != Type::json) return view;
  try {
    formats::JsonReader reader(view.data());
    room = formats::read_value(reader);
    reader.finish();
  } catch (const formats::BadJson& error) {
    throw Error(ErrorCode::type, std::string("the text of tactus_json is wrong: ") + error.what());
  }
  return room;
}

tactus_value_t to_c(ValueView value, Source* source) {
  tactus_value_t made{static_cast<std::int32_t>(value.type()), nullptr, 0, {}, source};
  if (const std::size_t size = held_size(value.type())) {
    value.data().copy(reinterpret_cast<char*>(made.held), size);
  } else if (value.type() != Type::null) {
    made.data = value.data().data();
    made.size = value.data().size();
  }
  return made;
}

tactus_value_t no_value() { return {TACTUS_TYPE_NULL, nullptr, 0, {1, 0}, nullptr}; }

std::optional<Time> optional_time(tactus_time_t time) {
  if (time.form == kNoTime) return std::nullopt;
  return time_of(time);
}

Time time_of(tactus_time_t time) {
  if (time.form == kSeconds) return time.seconds;
  if (time.form != kTicks) misuse("this call needs a time from tactus_seconds or tactus_ticks");
  return Time::from_ticks(time.ticks);
}

tactus_time_t bad_time() { return tactus_seconds(NAN); }

}  // namespace tactus::c

using namespace tactus;
using namespace tactus::c;

tactus_time_t tactus_seconds(double seconds) { return {kSeconds, seconds, 0}; }
tactus_time_t tactus_ticks(int64_t ticks) { return {kTicks, 0, ticks}; }
tactus_time_t tactus_no_time() { return {kNoTime, 0, 0}; }

tactus_value_t tactus_null() { return {}; }
tactus_value_t tactus_boolean(bool truth) { return to_c(Codec<bool>::encode(truth), nullptr); }
tactus_value_t tactus_integer(int64_t whole) {
  return to_c(Codec<std::int64_t>::encode(whole), nullptr);
}
tactus_value_t tactus_number(double number) { return to_c(Codec<double>::encode(number), nullptr); }
tactus_value_t tactus_complex(double real, double imag) {
  return to_c(Codec<std::complex<double>>::encode({real, imag}), nullptr);
}
tactus_value_t tactus_text(const char* text) { return pointing(TACTUS_TYPE_TEXT, text); }
tactus_value_t tactus_json(const char* text) { return pointing(TACTUS_TYPE_JSON, text); }
tactus_value_t tactus_bytes(const void* data, size_t size) {
  return pointing(TACTUS_TYPE_BYTES, data, size);
}
tactus_value_t tactus_vector(const double* numbers, size_t count) {
  return pointing(TACTUS_TYPE_VECTOR, numbers,
                  std::min(count, SIZE_MAX / sizeof(double)) * sizeof(double));
}

bool tactus_as_boolean(tactus_value_t value) { return read_as<bool>(value); }
int64_t tactus_as_integer(tactus_value_t value) { return read_as<std::int64_t>(value); }
double tactus_as_number(tactus_value_t value) { return read_as<double>(value); }

tactus_code_t tactus_as_complex(tactus_value_t value, double* real, double* imag) {
  std::complex<double> number;
  const tactus_code_t code = read(value, [&](ValueView view) {
    required(real, "the place for the real part");
    required(imag, "the place for the imaginary part");
    number = view.as<std::complex<double>>();
  });
  if (real == nullptr || imag == nullptr) return TACTUS_ERROR_USAGE;
  *real = number.real();
  *imag = number.imag();
  return code;
}

const char* tactus_as_text(tactus_value_t value) {
  const char* text = "";
  read(value, [&](ValueView view) {
    if (view.type() != Type::text) detail::wrong_type(view, "text");
    text = view.data().data();  // NOLINT(bugprone-suspicious-stringview-data-usage): see `to_c`.
  });
  return text;
}

tactus_code_t tactus_as_bytes(tactus_value_t value, void* into, size_t size) {
  if (is_no_value(value) && size != 0) {
    if (into == nullptr) return TACTUS_ERROR_USAGE;
    std::memset(into, 0, size);
  }
  return read(value, [&](ValueView view) {
    if ((view.type() != Type::bytes && view.type() != Type::text) || view.data().size() != size) {
      detail::wrong_type(view, std::to_string(size) + " bytes");
    }
    if (size != 0)
      view.data().copy(static_cast<char*>(required(into, "the place for bytes")), size);
  });
}

size_t tactus_as_vector(tactus_value_t value, double* into, size_t room) {
  std::size_t count = 0;
  read(value, [&](ValueView view) {
    const auto numbers = view.as<std::vector<double>>();
    if (into != nullptr && numbers.size() > room) {
      throw Error(ErrorCode::type, "wanted at most " + std::to_string(room) + " numbers, but got " +
                                       std::to_string(numbers.size()));
    }
    if (into != nullptr) std::ranges::copy(numbers, into);
    count = numbers.size();
  });
  return count;
}

tactus_time_t tactus_as_time(tactus_value_t value) {
  tactus_time_t time = is_no_value(value) ? tactus_ticks(0) : bad_time();
  read(value, [&](ValueView view) {
    if (value.source == nullptr) {
      time = tactus_seconds(view.as<double>());
      return;
    }
    const Member& member = static_cast<const Source*>(value.source)->member->any();
    const bool is_text = view.type() == Type::text;
    time = tactus_ticks(
        member.to_ticks(is_text ? member.parse_time(view.data()) : Time(view.as<double>())));
  });
  return time;
}
