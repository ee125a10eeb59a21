// From a Datum to bytes.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "formats/utf8.hpp"
#include "protocols/hla/fom/codec.hpp"

namespace tactus::protocols::hla {
namespace {

using namespace codec;

// Text is padded to its array's cardinality, which a few digits can make as large as they like.
constexpr std::size_t kMaxPaddedBytes = std::size_t{256} << 20;

std::string to_utf16(std::string_view text) {
  std::string bytes;
  const auto put = [&](std::uint32_t unit) {
    bytes += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  };
  while (!text.empty()) {
    const std::size_t length = formats::character_length(text);
    if (length == 0) throw Fault("the text is not UTF-8");
    std::uint32_t code =
        static_cast<unsigned char>(text[0]) & (length == 1 ? 0x7F : 0x7F >> length);
    for (std::size_t at = 1; at < length; ++at) code = code << 6 | (text[at] & 0x3F);
    if (code > 0xFFFF) put(0xD800 + ((code - 0x10000) >> 10));
    put(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
    text.remove_prefix(length);
  }
  return bytes;
}

class Encoder {
 public:
  std::string whole(const Shape& shape, const Datum& datum) && {
    write(shape, datum);
    return std::move(out_);
  }

 private:
  [[noreturn]] static void refuse(const Shape& shape, const std::string& cause) {
    throw Fault(fmt::format("{} {}", shape.type->name, cause));
  }

  void align(std::size_t start, std::size_t boundary) {
    out_.append(gap(out_.size() - start, boundary), '\0');
  }

  void put(std::uint64_t bits, std::size_t size, bool little_endian = false) {
    for (std::size_t at = 0; at < size; ++at)
      out_ += static_cast<char>(bits >> 8 * (little_endian ? at : size - 1 - at));
  }

  void write(const Shape& shape, const Datum& datum) {
    if (++depth_ > kMaxDepth) throw Fault(fmt::format("it nests more than {} deep", kMaxDepth));
    const Form form = shape.type->form;
    const bool is_array = form >= Form::fixed_array && form < Form::padding;
    if (form == Form::padding) {
      align(0, shape.type->size);
    } else if (is_array && (datum.kind != Kind::bytes || shape.base->meaning == Meaning::octet)) {
      array(shape, datum);
    } else if (datum.kind == Kind::bytes) {
      out_ += datum.text;
    } else if (form == Form::floating) {
      number(shape, datum);
    } else if (form <= Form::enumerated) {
      const Datatype& type = *(shape.base ? shape.base : &shape)->type;
      put(static_cast<std::uint64_t>(integer(shape, datum)), type.size, type.little_endian);
    } else if (datum.kind != Kind::record && datum.kind != Kind::list) {
      refuse(shape, "takes a record");
    } else {
      form == Form::record ? record(shape, datum) : variant(shape, datum);
    }
    --depth_;
  }

  void number(const Shape& shape, const Datum& datum) {
    if (datum.kind > Kind::number) refuse(shape, "takes a number");
    const double value =
        datum.kind == Kind::number ? datum.number : static_cast<double>(datum.integer);
    if (shape.type->size == 8)
      return put(std::bit_cast<std::uint64_t>(value), 8, shape.type->little_endian);
    if (std::isfinite(value) && std::abs(value) > std::numeric_limits<float>::max())
      refuse(shape, fmt::format("cannot hold {}", value));
    put(std::bit_cast<std::uint32_t>(static_cast<float>(value)), 4, shape.type->little_endian);
  }

  static __int128 integer(const Shape& shape, const Datum& datum) {
    const std::vector<Enumerator>& enumerators = shape.type->enumerators;
    if (datum.kind == Kind::text && is_character(shape)) {
      const std::string units = shape.meaning == Meaning::ascii ? datum.text : to_utf16(datum.text);
      if (units.size() != shape.type->size) refuse(shape, "takes one character");
      __int128 code = 0;
      for (const char unit : units) code = code << 8 | static_cast<unsigned char>(unit);
      return code;
    }
    if (datum.kind == Kind::text && !enumerators.empty()) {
      const auto found = std::ranges::find(enumerators, datum.text, &Enumerator::name);
      if (found != enumerators.end()) return found->value;
      refuse(shape, fmt::format(R"(has no enumerator "{}")", formats::excerpt(datum.text)));
    }
    if (datum.kind > Kind::number) refuse(shape, "takes a whole number");
    if (datum.kind == Kind::number &&
        (datum.number != std::trunc(datum.number) || std::abs(datum.number) > 1e20))
      refuse(shape, fmt::format("cannot hold {}", datum.number));
    const auto value =
        datum.kind == Kind::number ? static_cast<__int128>(datum.number) : datum.integer;
    const Datatype& type = *(shape.base ? shape.base : &shape)->type;
    const __int128 span = shape.meaning == Meaning::boolean ? 2 : __int128{1} << (8 * type.size);
    const __int128 least = type.form == Form::signed_integer && span > 2 ? -span / 2 : 0;
    if ((value < least || value >= least + span) &&
        std::ranges::find(enumerators, value, &Enumerator::value) == enumerators.end())
      refuse(shape, fmt::format("cannot hold {}", value));
    return value;
  }

  void array(const Shape& shape, const Datum& datum) {
    const std::size_t start = out_.size();
    const Form form = shape.type->form;
    const Shape& element = *shape.base;
    const bool flat = datum.kind == Kind::text || datum.kind == Kind::bytes;
    if (flat ? element.meaning < Meaning::octet : datum.kind != Kind::list)
      refuse(shape, is_character(element) ? "takes text" : "takes a list");
    std::string units;
    if (flat) units = element.meaning == Meaning::unicode ? to_utf16(datum.text) : datum.text;
    std::uint64_t count = flat ? units.size() / element.type->size : datum.items.size();
    if (form == Form::fixed_array) {
      if (datum.kind == Kind::text ? count > shape.type->size : count != shape.type->size)
        refuse(shape, fmt::format("takes {} elements, not {}", shape.type->size, count));
      if (count < shape.type->size &&
          start + __int128{shape.type->size} * element.type->size > kMaxPaddedBytes)
        refuse(shape, "would pad the value to more than 256 MiB");
      if (flat) units.resize(shape.type->size * element.type->size);
    }
    if (form == Form::variable_array) put(count, 4);
    out_ += units;
    for (const Datum& item : datum.items) {
      if (form != Form::unpadded_array) align(start, element.boundary);
      write(element, item);
    }
    if (form != Form::terminated_array) return;
    const std::string null(element.type->size, '\0');
    for (std::size_t at = start; at < out_.size(); at += null.size())
      if (out_.compare(at, null.size(), null) == 0) refuse(shape, "cannot hold a null");
    out_ += null;
  }

  // By its name, or by its place if the datum has no names.
  static const Datum& item(const Shape& shape, const Datum& datum, const std::string& name,
                           std::size_t place) {
    if (!datum.names.empty()) place = std::ranges::find(datum.names, name) - datum.names.begin();
    if (place >= datum.items.size()) refuse(shape, fmt::format(R"(needs the field "{}")", name));
    return datum.items[place];
  }

  void record(const Shape& shape, const Datum& datum) {
    const std::vector<Part>& parts = shape.type->parts;
    for (const std::string& name : datum.names) {
      if (std::ranges::find(parts, name, &Part::name) == parts.end())
        refuse(shape, fmt::format(R"(has no field "{}")", formats::excerpt(name)));
    }
    const std::size_t start = out_.size();
    std::size_t used = 0;
    for (std::size_t at = 0; at < parts.size(); ++at) {
      const Shape& part = *shape.parts[at];
      align(start, part.boundary);
      write(part,
            part.type->form == Form::padding ? datum : item(shape, datum, parts[at].name, used++));
    }
    if (datum.names.empty() && datum.items.size() > used)
      refuse(shape, fmt::format("takes {} fields, not {}", used, datum.items.size()));
  }

  void variant(const Shape& shape, const Datum& datum) {
    const std::size_t start = out_.size();
    const Datum& discriminant = item(shape, datum, shape.type->discriminant, 0);
    const auto chosen = alternative(shape, integer(*shape.base, discriminant));
    if (datum.items.size() > (chosen ? 2 : 1))
      refuse(shape, "is given more than the alternative that its discriminant picks");
    write(*shape.base, discriminant);
    const bool sized = shape.type->form != Form::variant;
    if (sized) align(start, 4);
    const std::size_t length_at = out_.size();
    if (sized) put(0, 4);
    if (!chosen) return;
    align(start, shape.boundary);
    const std::size_t first = out_.size();
    write(*shape.parts[*chosen], item(shape, datum, shape.type->parts[*chosen].name, 1));
    const std::size_t length = out_.size() - first;
    for (std::size_t at = 0; sized && at < 4; ++at)
      out_[length_at + at] = static_cast<char>(length >> 8 * (3 - at));
    if (sized && length == 0) out_.resize(length_at + 4);
  }

  std::string out_;
  int depth_ = 0;
};

}  // namespace

std::string encode(const Fom& fom, const std::string& datatype, const Datum& datum) {
  const Shape* shape = shape_of(fom, datatype);
  if (shape == nullptr && (datum.kind == Kind::bytes || datum.kind == Kind::text))
    return datum.text;
  if (shape == nullptr) fail("encode", datatype, "its encoding is not known, so it takes bytes");
  try {
    return Encoder().whole(*shape, datum);
  } catch (const Fault& fault) {
    fail("encode", datatype, fault.what());
  }
}

}  // namespace tactus::protocols::hla
