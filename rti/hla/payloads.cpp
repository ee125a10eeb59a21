#include "rti/hla/payloads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "formats/json_writer.hpp"
#include "formats/utf8.hpp"

namespace tactus::rti {
namespace {

using protocols::PayloadType;
using protocols::hla::Datum;
using Kind = Datum::Kind;

template <class T>
std::string bytes_of(const T* values, std::size_t count = 1) {
  return count == 0 ? "" : std::string(reinterpret_cast<const char*>(values), count * sizeof(T));
}

void add_numbers(const Datum& datum, std::vector<double>& numbers) {
  if (datum.kind == Kind::number) numbers.push_back(datum.number);
  if (datum.kind <= Kind::integer) numbers.push_back(static_cast<double>(datum.integer));
  for (const Datum& item : datum.items) add_numbers(item, numbers);
}

void append_json(std::string& out, const Datum& datum) {
  switch (datum.kind) {
    case Kind::boolean:
      out += datum.integer != 0 ? "true" : "false";
      return;
    case Kind::integer:
      out += fmt::format("{}", datum.integer);
      return;
    case Kind::number:
      return formats::append_number(out, datum.number);
    case Kind::text:
      return formats::append_string(out, formats::repaired(datum.text));
    case Kind::bytes:
      return formats::append_base64(out, datum.text);
    case Kind::list:
    case Kind::record:
      break;
  }
  const bool is_record = datum.kind == Kind::record;
  std::vector<std::size_t> order(datum.items.size());
  std::iota(order.begin(), order.end(), 0);
  if (is_record) std::ranges::sort(order, {}, [&](std::size_t at) { return datum.names[at]; });
  out += is_record ? '{' : '[';
  for (const std::size_t at : order) {
    if (at != order.front()) out += ',';
    if (is_record) {
      formats::append_string(out, datum.names[at]);
      out += ':';
    }
    append_json(out, datum.items[at]);
  }
  out += is_record ? '}' : ']';
}

}  // namespace

protocols::Payload to_payload(const Datum& datum) {
  const auto whole = static_cast<std::int64_t>(datum.integer);
  const auto is_number = [](const Datum& each) {
    return each.kind == Kind::number ||
           (each.kind == Kind::integer && each.integer < 1LL << 53 && each.integer > -(1LL << 53));
  };
  if (datum.kind == Kind::boolean)
    return {PayloadType::boolean, std::string(1, whole != 0 ? 1 : 0)};
  if (datum.kind == Kind::integer && whole == datum.integer)
    return {PayloadType::integer, bytes_of(&whole)};
  if (datum.kind == Kind::number) return {PayloadType::number, bytes_of(&datum.number)};
  if (datum.kind == Kind::text) return {PayloadType::text, formats::repaired(datum.text)};
  if (datum.kind == Kind::bytes) return {PayloadType::bytes, datum.text};
  if (datum.kind == Kind::list && std::ranges::all_of(datum.items, is_number)) {
    std::vector<double> numbers;
    add_numbers(datum, numbers);
    return {PayloadType::vector, bytes_of(numbers.data(), numbers.size())};
  }
  protocols::Payload json{PayloadType::json, {}};
  append_json(json.bytes, datum);
  return json;
}

std::optional<protocols::AttributeValue> to_attribute(const Datum& datum) {
  if (datum.kind == Kind::text || datum.kind == Kind::bytes) return std::nullopt;
  std::vector<double> numbers;
  add_numbers(datum, numbers);
  if (datum.kind == Kind::list || datum.kind == Kind::record) return numbers;
  return numbers.front();
}

}  // namespace tactus::rti
