// The datatypes of an object model: as modules declare them, and linked into shapes for the codec.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::protocols::hla {

enum class Form : std::uint8_t {
  unknown,
  signed_integer,
  unsigned_integer,
  floating,
  alias,
  enumerated,
  fixed_array,
  variable_array,
  lengthless_array,  // RPR's, as are the next four.
  unpadded_array,
  terminated_array,
  padding,
  extended_variant,
  extendable_variant,  // 1516-2025's.
  variant,
  record,
};

constexpr bool is_integer(Form form) {
  return form == Form::signed_integer || form == Form::unsigned_integer;
}
constexpr bool is_variant(Form form) {
  return form >= Form::extended_variant && form <= Form::variant;
}

struct Enumerator {
  std::string name;
  __int128 value = 0;

  bool operator==(const Enumerator&) const = default;
};

// A record's field, or a variant's alternative.
struct Part {
  std::string name;
  std::string datatype;
  std::vector<std::string> choices;  // Of an alternative: "Master", "Trainee..Senior", "HLAother".

  bool operator==(const Part&) const = default;
};

struct Datatype {
  std::string name;
  std::string where;
  Form form = Form::unknown;
  std::string base;        // The representation, the element, or the discriminant's datatype.
  std::uint64_t size = 0;  // The elements of a fixed array; the bytes of a number or of padding.
  bool little_endian = false;
  std::string discriminant;
  std::vector<Enumerator> enumerators;
  std::vector<Part> parts;
};

// The standard leaves what a basic type is to prose, so this goes by the words there.
Form basic_form(std::string words, std::uint64_t bits);
// By its name in a module. With no name it is the usual one.
void set_encoding(Datatype& type, std::string_view name, Form usual);

using DatatypeTable = std::map<std::string, std::shared_ptr<const Datatype>, std::less<>>;

struct Shape {
  // What a basic type stands for, which its name tells.
  enum class Meaning : std::uint8_t { number, boolean, octet, ascii, unicode };

  struct Choice {
    std::optional<__int128> value;  // None for all others.
    std::size_t part = 0;
  };

  const Datatype* type = nullptr;  // Aliases have been followed.
  Meaning meaning = Meaning::number;
  const Shape* base = nullptr;
  std::vector<const Shape*> parts;  // Null for an alternative with no value.
  std::vector<Choice> choices;
  std::size_t boundary = 1;
  bool opaque = false;  // It or a part of it is unknown, and so is where anything lies.
};

class Datatypes {
 public:
  // What is undefined is opaque, and adds to `warnings`.
  Datatypes(DatatypeTable table, std::vector<std::string>& warnings);
  Datatypes(const Datatypes&) = delete;
  Datatypes& operator=(const Datatypes&) = delete;

  const DatatypeTable& table() const { return table_; }
  // Null if it is undefined.
  const Shape* find(std::string_view name) const;

 private:
  void follow_alias(const Datatype& alias, Shape& shape) const;
  void link(Shape& shape) const;
  void spread_boundaries();

  DatatypeTable table_;
  std::map<std::string_view, Shape> shapes_;
};

}  // namespace tactus::protocols::hla
