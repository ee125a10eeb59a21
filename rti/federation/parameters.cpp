#include "rti/federation/parameters.hpp"

#include <algorithm>
#include <bit>

#include "formats/json_writer.hpp"

namespace tactus::rti {
namespace {

using protocols::Payload;
using protocols::PayloadType;
using Type = Setting::Type;

template <typename Number>
std::string little_endian(Number number) {
  auto bits = std::bit_cast<std::uint64_t>(number);
  std::string bytes;
  for (std::size_t i = 0; i < sizeof bits; ++i, bits >>= 8) bytes += static_cast<char>(bits & 0xff);
  return bytes;
}

std::vector<const Setting*> sorted_by_key(const Setting& table) {
  std::vector<const Setting*> members;
  members.reserve(table.items.size());
  for (const Setting& item : table.items) members.push_back(&item);
  std::ranges::sort(members, {}, &Setting::key);
  return members;
}

void write_json(const Setting& value, std::uint32_t index, std::string& json) {
  switch (value.type) {
    case Type::boolean:
      json += value.boolean ? "true" : "false";
      break;
    case Type::integer:
      json += std::to_string(value.integer);
      break;
    case Type::number:
      formats::append_number(json, value.number);
      break;
    case Type::text:
    case Type::date:
      formats::append_string(json, expand_index(value.text, index));
      break;
    case Type::array:
      json += '[';
      for (const Setting& element : value.items) {
        if (json.back() != '[') json += ',';
        write_json(element, index, json);
      }
      json += ']';
      break;
    case Type::table:
      json += '{';
      for (const Setting* member : sorted_by_key(value)) {
        if (json.back() != '{') json += ',';
        formats::append_string(json, member->key);
        json += ':';
        write_json(*member, index, json);
      }
      json += '}';
      break;
  }
}

bool is_vector(const Setting& value) {
  return value.type == Type::array && !value.items.empty() &&
         std::ranges::all_of(value.items,
                             [](const Setting& element) { return element.type == Type::number; });
}

}  // namespace

Payload encode_value(const Setting& value, std::uint32_t index) {
  switch (value.type) {
    case Type::boolean:
      return {PayloadType::boolean, std::string(1, value.boolean ? '\1' : '\0')};
    case Type::integer:
      return {PayloadType::integer, little_endian(value.integer)};
    case Type::number:
      return {PayloadType::number, little_endian(value.number)};
    case Type::text:
    case Type::date:
      return {PayloadType::text, expand_index(value.text, index)};
    case Type::array:
    case Type::table:
      break;
  }
  Payload payload;
  if (is_vector(value)) {
    payload.type = PayloadType::vector;
    for (const Setting& element : value.items) payload.bytes += little_endian(element.number);
  } else {
    payload.type = PayloadType::json;
    write_json(value, index, payload.bytes);
  }
  return payload;
}

std::vector<Parameter> encode_parameters(const Setting& params, std::uint32_t index) {
  std::vector<Parameter> parameters;
  parameters.reserve(params.items.size());
  for (const Setting* member : sorted_by_key(params)) {
    parameters.push_back({member->key, encode_value(*member, index), member->place.origin});
  }
  return parameters;
}

}  // namespace tactus::rti
