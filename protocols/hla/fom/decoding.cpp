// From bytes to a Datum.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "formats/utf8.hpp"
#include "protocols/hla/fom/codec.hpp"

namespace tactus::protocols::hla {
namespace {

using namespace codec;

// The bytes do not bound the number of parts that take none.
constexpr int kMaxEmptyParts = 100'000;

class Decoder {
 public:
  Decoder(std::string_view bytes, bool pads_empty) : bytes_(bytes), pads_empty_(pads_empty) {}

  Datum whole(const Shape& shape) {
    Datum datum = read(shape);
    if (left() > gap(at_, shape.boundary))
      throw Fault(fmt::format("it takes {} bytes, but there are {}", at_, bytes_.size()));
    return datum;
  }

 private:
  std::size_t left() const { return bytes_.size() - at_; }

  std::string_view take(std::uint64_t count, std::uint64_t width = 1) {
    if (count > left() / width)
      throw Fault(fmt::format("its {} bytes end too soon", bytes_.size()));
    at_ += count * width;
    return bytes_.substr(at_ - count * width, count * width);
  }
  void align(std::size_t start, std::size_t boundary) { take(gap(at_ - start, boundary)); }

  std::uint64_t bits(std::size_t size, bool little_endian = false) {
    const std::string_view bytes = take(size);
    std::uint64_t value = 0;
    for (std::size_t at = 0; at < size; ++at)
      value = value << 8 | static_cast<unsigned char>(bytes[little_endian ? size - 1 - at : at]);
    return value;
  }

  Datum read(const Shape& shape) {
    if (++depth_ > kMaxDepth) throw Fault(fmt::format("it nests more than {} deep", kMaxDepth));
    const std::size_t start = at_;
    const Form form = shape.type->form;
    Datum datum = form <= Form::enumerated ? scalar(shape)
                  : form == Form::record   ? record(shape)
                  : is_variant(form)       ? variant(shape)
                                           : array(shape);
    if (at_ == start && ++empty_parts_ > kMaxEmptyParts + static_cast<std::int64_t>(at_))
      throw Fault("it has too many parts that take no bytes");
    --depth_;
    return datum;
  }

  Datum scalar(const Shape& shape) {
    if (is_character(shape)) return string(shape, 1);
    const Datatype& type = *(shape.base ? shape.base : &shape)->type;
    const std::uint64_t raw = bits(type.size, type.little_endian);
    if (type.form == Form::floating) {
      return {.kind = Kind::number,
              .number = type.size == 8 ? std::bit_cast<double>(raw)
                                       : std::bit_cast<float>(static_cast<std::uint32_t>(raw))};
    }
    if (shape.meaning == Meaning::boolean) return {.kind = Kind::boolean, .integer = raw != 0};
    const __int128 span = __int128{1} << (8 * type.size);
    Datum datum{.kind = Kind::integer, .integer = raw};
    if (type.form == Form::signed_integer && datum.integer >= span / 2) datum.integer -= span;
    for (const Enumerator& each : shape.type->enumerators) {
      // Tables are careless of signs: -1 for an octet, or 4294967295 for a signed integer.
      if ((each.value & (span - 1)) != raw) continue;
      return {.kind = Kind::integer, .integer = each.value, .text = each.name};
    }
    return datum;
  }

  Datum string(const Shape& element, std::uint64_t count) {
    const std::string_view bytes = take(count, element.type->size);
    if (element.meaning == Meaning::octet) return {.text = std::string(bytes)};
    const bool wide = element.meaning == Meaning::unicode;
    return {.kind = Kind::text,
            .text = wide ? formats::from_utf16(bytes, false) : formats::from_octets(bytes)};
  }

  // The elements before the terminator, or before the end if the sender has left that out.
  std::uint64_t count_to_null(std::size_t width) const {
    std::size_t end = at_;
    while (end + width <= bytes_.size() &&
           bytes_.substr(end, width).find_first_not_of('\0') != std::string_view::npos)
      end += width;
    return (end - at_) / width;
  }

  Datum array(const Shape& shape) {
    const Form form = shape.type->form;
    if (form == Form::padding)
      return {.text = std::string(take(std::min(gap(at_, shape.type->size), left())))};
    const std::size_t start = at_;
    const Shape& element = *shape.base;
    std::optional<std::uint64_t> count;
    if (form == Form::fixed_array) count = shape.type->size;
    if (form == Form::terminated_array) count = count_to_null(element.type->size);
    if (form == Form::variable_array) count = bits(4);
    if (form == Form::variable_array && pads_empty_) align(start, element.boundary);

    Datum datum{.kind = Kind::list};
    if (element.meaning >= Meaning::octet) {
      datum = string(element, count.value_or(left() / element.type->size));
      if (form == Form::fixed_array && datum.kind == Kind::text)
        datum.text.erase(datum.text.find_last_not_of('\0') + 1);
    } else {
      const std::size_t boundary = form == Form::unpadded_array ? 1 : element.boundary;
      while (count ? datum.items.size() < *count : left() > gap(at_ - start, boundary)) {
        align(start, boundary);
        datum.items.push_back(read(element));
      }
    }
    if (form == Form::terminated_array && left() > 0) take(element.type->size);
    return datum;
  }

  Datum record(const Shape& shape) {
    const std::size_t start = at_;
    Datum datum{.kind = Kind::record};
    datum.items.reserve(shape.parts.size());
    datum.names.reserve(shape.parts.size());
    for (std::size_t at = 0; at < shape.parts.size(); ++at) {
      align(start, shape.parts[at]->boundary);
      Datum field = read(*shape.parts[at]);
      if (shape.parts[at]->type->form == Form::padding) continue;
      datum.items.push_back(std::move(field));
      datum.names.push_back(shape.type->parts[at].name);
    }
    return datum;
  }

  Datum variant(const Shape& shape) {
    const std::size_t start = at_;
    Datum datum{
        .kind = Kind::record, .items = {read(*shape.base)}, .names = {shape.type->discriminant}};
    const auto chosen = alternative(shape, datum.items.front().integer);
    const std::string_view all = bytes_;
    const bool sized = shape.type->form != Form::variant;
    if (sized) {
      align(start, 4);
      const std::uint64_t length = bits(4);
      if (length > 0) align(start, shape.boundary);
      const std::size_t first = at_;
      take(length);
      bytes_ = all.substr(0, std::exchange(at_, first));
    } else if (chosen) {
      align(start, shape.boundary);
    }
    if (chosen) {
      datum.items.push_back(read(*shape.parts[*chosen]));
      datum.names.push_back(shape.type->parts[*chosen].name);
    }
    if (sized) at_ = std::exchange(bytes_, all).size();
    return datum;
  }

  std::string_view bytes_;
  bool pads_empty_;
  std::size_t at_ = 0;
  int depth_ = 0;
  std::int64_t empty_parts_ = 0;
};

}  // namespace

Datum decode(const Fom& fom, const std::string& datatype, std::string_view bytes) {
  const Shape* shape = shape_of(fom, datatype);
  if (shape == nullptr) return {.text = std::string(bytes)};
  try {
    return Decoder(bytes, false).whole(*shape);
  } catch (const Fault& fault) {
    // Some RTIs pad an empty variable array, and others do not.
    try {
      return Decoder(bytes, true).whole(*shape);
    } catch (const Fault&) {
      fail("decode", datatype, fault.what());
    }
  }
}

}  // namespace tactus::protocols::hla
