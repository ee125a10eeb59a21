#include "values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "formats/json_value.hpp"
#include "wording.hpp"

namespace tactus::fmu {
namespace {

[[noreturn]] void wrong(const std::string& cause) { throw Error(ErrorCode::type, cause); }

bool is_list(ValueView value) {
  return value.type() == Type::vector ||
         (value.type() == Type::json && value.data().substr(0, 1) == "[");
}

// JSON has no bytes, so the elements of an array of binaries are in hexadecimal, as in the XML.
std::string to_hex(const std::string& bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string hex;
  for (const unsigned char byte : bytes) hex += {kDigits[byte >> 4], kDigits[byte & 15]};
  return hex;
}

std::string from_hex(const std::string& hex) {
  std::string bytes;
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    unsigned char byte = 0;
    const char* end = hex.data() + std::min(at + 2, hex.size());
    if (std::from_chars(hex.data() + at, end, byte, 16).ptr != hex.data() + at + 2) {
      wrong("wanted pairs of hexadecimal digits, but got " + in_quotes(hex.substr(0, 40)));
    }
    bytes.push_back(static_cast<char>(byte));
  }
  return bytes;
}

std::int64_t to_item(const Variable& variable, ValueView value) {
  const bool is_name = value.type() == Type::text;
  const std::int64_t number = is_name ? 0 : value.as<std::int64_t>();
  std::string known;
  for (const auto& [name, each] : variable.items) {
    if (is_name ? name == value.data() : each == number) return each;
    known += (known.empty() ? "" : ", ") + in_quotes(name) + " (" + std::to_string(each) + ")";
  }
  wrong("wanted one of " + known + ", but got " +
        (is_name ? in_quotes(value.data()) : std::to_string(number)));
}

// Past the greatest int64 a whole number travels as JSON, and a parameter can only be text.
std::uint64_t to_unsigned(ValueView value) {
  const std::string_view text = value.data();
  if (value.type() == Type::json || value.type() == Type::text) {
    std::uint64_t whole = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
    if (error == std::errc{} && end == text.data() + text.size()) return whole;
  }
  return value.as<std::uint64_t>();
}

std::int64_t to_whole(const Variable& variable, ValueView value) {
  if (!variable.items.empty()) return to_item(variable, value);
  switch (variable.kind) {
    case Kind::int8:
      return value.as<std::int8_t>();
    case Kind::uint8:
      return value.as<std::uint8_t>();
    case Kind::int16:
      return value.as<std::int16_t>();
    case Kind::uint16:
      return value.as<std::uint16_t>();
    case Kind::int32:
      return value.as<std::int32_t>();
    case Kind::uint32:
      return value.as<std::uint32_t>();
    case Kind::uint64:
      return static_cast<std::int64_t>(to_unsigned(value));
    case Kind::boolean:
      return value.as<bool>() ? 1 : 0;
    case Kind::clock:
      return value.type() != Type::boolean || value.as<bool>() ? 1 : 0;
    default:
      return value.as<std::int64_t>();
  }
}

void append(const Variable& variable, ValueView value, Elements& elements) {
  if (variable.is_array() && is_list(value)) {
    for (const auto& [index, part] : parts_of(value)) append(variable, part, elements);
  } else if (variable.kind == Kind::float32 || variable.kind == Kind::float64) {
    const double real = elements.reals.emplace_back(value.as<double>());
    if (variable.kind == Kind::float32 && std::isfinite(real) &&
        std::isinf(static_cast<float>(real))) {
      wrong(decimal(real) + " does not fit a Float32");
    }
  } else if (variable.kind == Kind::string) {
    if (elements.texts.emplace_back(value.as<std::string>()).find('\0') != std::string::npos) {
      wrong("a String cannot hold a zero byte");
    }
  } else if (variable.kind == Kind::binary && variable.is_array()) {
    elements.texts.push_back(from_hex(value.as<std::string>()));
  } else if (variable.kind == Kind::binary) {
    const auto bytes = value.as<Bytes>();
    elements.texts.emplace_back(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  } else {
    elements.wholes.push_back(to_whole(variable, value));
  }
}

Value whole_as_value(Kind kind, std::int64_t whole) {
  if (kind == Kind::boolean) return Value::of(whole != 0);
  if (kind != Kind::uint64 || whole >= 0) return Value::of(whole);
  return {Type::json, std::to_string(static_cast<std::uint64_t>(whole))};
}

}  // namespace

Elements to_elements(const Variable& variable, ValueView value) {
  Elements elements;
  if (variable.is_array() && variable.kind == Kind::float64 && value.type() == Type::vector) {
    elements.reals = value.as<std::vector<double>>();
  } else {
    append(variable, value, elements);
  }
  const std::size_t count = elements.reals.size() + elements.wholes.size() + elements.texts.size();
  if (count != variable.size()) {
    wrong("wanted an array of " + std::to_string(variable.size()) + " elements, but got " +
          std::to_string(count));
  }
  return elements;
}

Value to_value(const Variable& variable, const Elements& elements) {
  const Kind kind = variable.kind;
  if (kind == Kind::float32 || kind == Kind::float64) {
    return variable.is_array() ? Value::of(elements.reals) : Value::of(elements.reals.front());
  }
  if (!variable.is_array()) {
    if (elements.texts.empty()) return whole_as_value(kind, elements.wholes.front());
    return {kind == Kind::binary ? Type::bytes : Type::text, elements.texts.front()};
  }
  std::string list = "[";
  const auto add = [&](const Value& element) {
    if (list.size() > 1) list += ',';
    formats::append_value(list, element);
  };
  for (const std::int64_t whole : elements.wholes) add(whole_as_value(kind, whole));
  for (const std::string& text : elements.texts) {
    add(Value::of(kind == Kind::binary ? to_hex(text) : text));
  }
  return {Type::json, list + ']'};
}

std::vector<std::pair<std::string, Value>> parts_of(ValueView value) {
  std::vector<std::pair<std::string, Value>> parts;
  const auto add = [&](Value element) {
    parts.emplace_back("[" + std::to_string(parts.size() + 1) + "]", std::move(element));
  };
  if (value.type() == Type::vector) {
    for (const double real : value.as<std::vector<double>>()) add(Value::of(real));
  }
  if (value.type() != Type::json) return parts;

  try {
    formats::JsonReader reader(value.data());
    if (reader.peek() == formats::JsonKind::array) {
      reader.array([&] { add(formats::read_value(reader)); });
    } else if (reader.peek() == formats::JsonKind::object) {
      reader.object([&](const std::string& key) {
        parts.emplace_back("." + key, formats::read_value(reader));
      });
    }
  } catch (const formats::BadJson& error) {
    wrong(error.what());
  }
  return parts;
}

}  // namespace tactus::fmu
