#include "formats/json_value.hpp"

#include <charconv>
#include <complex>
#include <map>
#include <optional>
#include <utility>

#include "formats/json_writer.hpp"
#include "formats/utf8.hpp"

namespace tactus::formats {
namespace {

// Replaces the comma after the last item, if there is one.
void close_list(std::string& out, char closer) {
  if (out.back() == ',') out.pop_back();
  out += closer;
}

void append_canonical(std::string& out, JsonReader& reader);

void append_canonical_object(std::string& out, JsonReader& reader) {
  std::map<std::string, std::string> members;
  reader.object([&](std::string key) {
    std::string& value = members[std::move(key)];
    value.clear();
    append_canonical(value, reader);
  });
  out += '{';
  for (const auto& [key, value] : members) {
    append_string(out, key);
    out.append(":").append(value).append(",");
  }
  close_list(out, '}');
}

void append_canonical(std::string& out, JsonReader& reader) {
  switch (reader.peek()) {
    case JsonKind::null:
    case JsonKind::boolean:
      out += reader.skip();
      break;
    case JsonKind::number:
      if (const JsonNumber number = reader.number(); number.whole) {
        out += number.text;
      } else {
        append_number(out, number.value());
      }
      break;
    case JsonKind::string:
      append_string(out, reader.string());
      break;
    case JsonKind::array:
      out += '[';
      reader.array([&] {
        append_canonical(out, reader);
        out += ',';
      });
      close_list(out, ']');
      break;
    case JsonKind::object:
      append_canonical_object(out, reader);
      break;
  }
}

std::optional<Value> read_number(JsonReader& reader) {
  const JsonNumber number = reader.number();
  if (!number.whole) return Value::of(number.value());
  std::int64_t whole = 0;
  const char* first = number.text.data();
  if (std::from_chars(first, first + number.text.size(), whole).ec != std::errc{}) return {};
  return Value::of(whole);
}

std::optional<Value> read_text(JsonReader& reader) {
  std::string text = reader.string();
  if (!is_utf8(text)) return {};
  return Value(Type::text, std::move(text));
}

std::optional<Value> read_vector(JsonReader& reader) {
  std::string doubles;
  bool is_vector = true;
  reader.array([&] {
    if (!is_vector || reader.peek() != JsonKind::number) {
      is_vector = false;
      reader.skip();
    } else if (const JsonNumber number = reader.number(); number.whole) {
      is_vector = false;
    } else {
      const double element = number.value();
      doubles.append(reinterpret_cast<const char*>(&element), sizeof element);
    }
  });
  if (!is_vector || doubles.empty()) return {};
  return Value(Type::vector, std::move(doubles));
}

std::optional<Value> read_complex(JsonReader& reader) {
  std::optional<double> real;
  std::optional<double> imaginary;
  bool has_more = false;
  reader.object([&](const std::string& key) {
    const bool is_part = key == "re" || key == "im";
    has_more = has_more || !is_part;
    std::optional<double> part;
    if (is_part && reader.peek() == JsonKind::number) {
      part = reader.number().value();
    } else {
      reader.skip();
    }
    if (is_part) (key == "re" ? real : imaginary) = part;
  });
  if (has_more || !real || !imaginary) return {};
  return Value::of(std::complex(*real, *imaginary));
}

// Nothing, if only Type::json can hold the value.
std::optional<Value> read_simple(JsonReader& reader) {
  switch (reader.peek()) {
    case JsonKind::null:
      reader.skip();
      return Value();
    case JsonKind::boolean:
      return Value::of(reader.boolean());
    case JsonKind::number:
      return read_number(reader);
    case JsonKind::string:
      return read_text(reader);
    case JsonKind::array:
      return read_vector(reader);
    case JsonKind::object:
      break;
  }
  return read_complex(reader);
}

// The bytes need not be aligned.
template <class T>
T load(std::string_view bytes) {
  T number{};
  bytes.copy(reinterpret_cast<char*>(&number), sizeof number);
  return number;
}

}  // namespace

Value read_value(JsonReader& reader) {
  const JsonReader start = reader;
  if (std::optional<Value> simple = read_simple(reader)) return std::move(*simple);
  reader = start;
  std::string text;
  append_canonical(text, reader);
  return {Type::json, std::move(text)};
}

void append_value(std::string& out, ValueView value) {
  const std::string_view data = value.data();
  switch (value.type()) {
    case Type::null:
      out += "null";
      break;
    case Type::boolean:
      out += load<char>(data) != 0 ? "true" : "false";
      break;
    case Type::integer:
      out += std::to_string(load<std::int64_t>(data));
      break;
    case Type::number:
      append_number(out, load<double>(data));
      break;
    case Type::text:
      if (is_utf8(data)) {
        append_string(out, data);
      } else {
        append_string(out, repaired(data));
      }
      break;
    case Type::bytes:
      append_base64(out, data);
      break;
    case Type::vector:
      out += '[';
      for (std::size_t at = 0; at < data.size(); at += sizeof(double)) {
        append_number(out, load<double>(data.substr(at)));
        out += ',';
      }
      close_list(out, ']');
      break;
    case Type::complex:
      out += R"({"re":)";
      append_number(out, load<double>(data));
      out += R"(,"im":)";
      append_number(out, load<double>(data.substr(sizeof(double))));
      out += '}';
      break;
    case Type::json:
      out += data;
      break;
  }
}

}  // namespace tactus::formats
