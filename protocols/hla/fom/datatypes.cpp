#include "protocols/hla/fom/datatypes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/text.hpp"

namespace tactus::protocols::hla {
namespace {

using Meaning = Shape::Meaning;

constexpr int kMaxAliases = 100;

struct Encoding {
  std::string_view name;  // Less HLA or RPR before it.
  Form form;
  std::uint64_t size = 0;
};
constexpr std::array<Encoding, 13> kEncodings{{
    {"fixedArray", Form::fixed_array},
    {"variableArray", Form::variable_array},
    {"lengthlessArray", Form::lengthless_array},
    {"lengthlessVarArray", Form::lengthless_array},
    {"unpaddedLengthlessVarArray", Form::unpadded_array},
    {"nullTerminatedArray", Form::terminated_array},
    {"paddingTo32Array", Form::padding, 4},
    {"paddingTo64Array", Form::padding, 8},
    {"fixedRecord", Form::record},
    {"variantRecord", Form::variant},
    {"extendedVariantRecord", Form::extended_variant},
    {"extHLAvariantRecord", Form::extended_variant},
    {"extendableVariantRecord", Form::extendable_variant},
}};

// The unsigned types of 1516-2025's MIM and of RPR's foundation module, whose names say it all.
const DatatypeTable& well_known() {
  static const DatatypeTable known = [] {
    DatatypeTable table;
    for (const char* family : {"HLA", "RPR"}) {
      for (const unsigned bits : {8, 16, 32, 64}) {
        for (const bool little : {false, true}) {
          const auto type = std::make_shared<Datatype>();
          type->name = fmt::format("{}unsignedInteger{}{}E", family, bits, little ? 'L' : 'B');
          type->form = Form::unsigned_integer;
          type->size = bits / 8;
          type->little_endian = little;
          table.emplace(type->name, type);
        }
      }
    }
    return table;
  }();
  return known;
}

Meaning meaning_of(const Datatype& type) {
  if (type.name == "HLAoctet") return Meaning::octet;
  if (type.name == "HLAASCIIchar") return Meaning::ascii;
  if (type.name == "HLAunicodeChar") return Meaning::unicode;
  const auto is_truth = [](const Enumerator& each) {
    const std::string_view name = each.name;
    return (each.value == 0 || each.value == 1) &&
           formats::same_letters(name.substr(name.starts_with("HLA") ? 3 : 0),
                                 each.value == 0 ? "false" : "true");
  };
  const bool boolean =
      type.enumerators.size() == 2 && std::ranges::all_of(type.enumerators, is_truth);
  return boolean ? Meaning::boolean : Meaning::number;
}

// A range runs in the order of the enumeration's table. Returns the choices that it lacks.
std::vector<std::string> choose(Shape& shape) {
  std::vector<std::string> lacking;
  const std::vector<Enumerator>& all = shape.base->type->enumerators;
  std::vector<bool> taken(all.size());  // The first counts, so ranges that overlap cost no memory.
  for (std::size_t part = 0; part < shape.type->parts.size(); ++part) {
    for (const std::string_view choice : shape.type->parts[part].choices) {
      const std::size_t dots = choice.find("..");
      const auto from = formats::trimmed(choice.substr(0, dots));
      const auto to = dots == choice.npos ? from : formats::trimmed(choice.substr(dots + 2));
      const auto first = std::ranges::find(all, from, &Enumerator::name);
      const auto last = std::ranges::find(all.rbegin(), all.rend(), to, &Enumerator::name).base();
      if (choice == "HLAother") {
        shape.choices.push_back({std::nullopt, part});
      } else if (first >= last) {
        lacking.emplace_back(choice);
      }
      for (auto each = first; each < last; ++each) {
        if (!taken[each - all.begin()]) shape.choices.push_back({each->value, part});
        taken[each - all.begin()] = true;
      }
    }
  }
  std::ranges::stable_partition(shape.choices, [](const auto& each) { return !!each.value; });
  return lacking;
}

}  // namespace

Form basic_form(std::string words, std::uint64_t bits) {
  words = formats::lower_case(words);
  const auto has = [&](const char* word) { return words.find(word) != std::string::npos; };
  if (bits != 8 && bits != 16 && bits != 32 && bits != 64) return Form::unknown;
  if (has("float") || has("754")) return bits >= 32 ? Form::floating : Form::unknown;
  if (has("unsigned") || has("uint") || has("[0,") || words.starts_with("hlaoctet"))
    return Form::unsigned_integer;
  return has("integer") || has("signed") ? Form::signed_integer : Form::unknown;
}

void set_encoding(Datatype& type, std::string_view name, Form usual) {
  if (name.empty()) type.form = usual;
  if (name.starts_with("HLA") || name.starts_with("RPR")) name.remove_prefix(3);
  for (const Encoding& encoding : kEncodings) {
    if (!formats::same_letters(name, encoding.name)) continue;
    type.form = encoding.form;
    type.size = encoding.size;
  }
}

Datatypes::Datatypes(DatatypeTable table, std::vector<std::string>& warnings)
    : table_(std::move(table)) {
  for (const auto& [name, type] : well_known()) shapes_[name].type = type.get();
  for (const auto& [name, type] : table_) shapes_[name].type = type.get();
  for (auto& [name, shape] : shapes_) {
    shape.meaning = meaning_of(*shape.type);
    if (shape.type->form == Form::alias) follow_alias(*shape.type, shape);
  }
  for (auto& [name, shape] : shapes_) link(shape);

  for (const auto& [name, type] : table_) {
    const auto warn = [&, &where = type->where](const std::string& cause) {
      warnings.push_back(fmt::format("{}: {}", where, cause));
    };
    const auto check = [&, &user = name](const std::string& used) {
      if (used.empty() || table_.contains(used) || (used.starts_with("HLA") && find(used))) return;
      warn(fmt::format(R"(the datatype "{}", which "{}" uses, is not defined)", used, user));
    };
    check(type->base);
    for (const Part& part : type->parts) check(part.datatype);
  }
  for (auto& [name, shape] : shapes_) {
    if (!is_variant(shape.type->form) || shape.opaque) continue;
    for (const std::string& choice : choose(shape)) {
      if (name != shape.type->name) break;
      warnings.push_back(fmt::format(R"({}: "{}" has an alternative for "{}", which "{}" lacks)",
                                     shape.type->where, name, choice, shape.type->base));
    }
  }
  spread_boundaries();
}

const Shape* Datatypes::find(std::string_view name) const {
  const auto found = shapes_.find(name);
  return found == shapes_.end() ? nullptr : &found->second;
}

// One that leads nowhere, or in a circle, stays an alias, and link() makes it opaque.
void Datatypes::follow_alias(const Datatype& alias, Shape& shape) const {
  const Datatype* type = &alias;
  for (int step = 0; step < kMaxAliases && type->form == Form::alias; ++step) {
    const DatatypeTable& home = table_.contains(type->base) ? table_ : well_known();
    const auto next = home.find(type->base);
    if (next == home.end()) return;
    type = next->second.get();
    if (shape.meaning == Meaning::number) shape.meaning = meaning_of(*type);
  }
  shape.type = type;
}

void Datatypes::link(Shape& shape) const {
  const Datatype& type = *shape.type;
  const Form form = type.form;
  const std::uint64_t width = shape.meaning == Meaning::unicode ? 2 : 1;
  if (shape.meaning > Meaning::boolean && (!is_integer(form) || type.size != width))
    shape.meaning = Meaning::number;
  shape.opaque = form == Form::unknown || form == Form::alias;
  if (shape.opaque || form == Form::padding) return;
  if (form < Form::alias) {
    shape.boundary = type.size;
    return;
  }
  if (form == Form::variable_array || form == Form::extended_variant) shape.boundary = 4;
  if (form == Form::extendable_variant) shape.boundary = 8;
  if (form != Form::record) {
    shape.base = find(type.base);
    const Form inner = shape.base ? shape.base->type->form : Form::unknown;
    const bool wants_integer = form == Form::enumerated || form == Form::terminated_array;
    shape.opaque = !shape.base || (wants_integer && !is_integer(inner)) ||
                   (is_variant(form) && inner != Form::enumerated);
  }
  for (const Part& part : type.parts) {
    const Shape* inner = find(part.datatype);
    shape.opaque |= !inner && (form == Form::record || !part.datatype.empty());
    const bool is_token = inner && inner->type->form == Form::fixed_array && inner->type->size == 0;
    shape.parts.push_back(is_token && is_variant(form) ? nullptr : inner);
  }
}

// From each shape to those that hold it, until nothing changes, since a type may hold itself.
void Datatypes::spread_boundaries() {
  std::multimap<const Shape*, Shape*> holders;
  std::vector<const Shape*> changed;
  for (auto& [name, shape] : shapes_) {
    changed.push_back(&shape);
    holders.emplace(shape.base, &shape);
    for (const Shape* part : shape.parts) holders.emplace(part, &shape);
  }
  while (!changed.empty()) {
    const Shape& inner = *changed.back();
    changed.pop_back();
    for (auto [each, end] = holders.equal_range(&inner); each != end; ++each) {
      Shape& outer = *each->second;
      if (outer.boundary >= inner.boundary && (outer.opaque || !inner.opaque)) continue;
      outer.boundary = std::max(outer.boundary, inner.boundary);
      outer.opaque |= inner.opaque;
      changed.push_back(&outer);
    }
  }
}

}  // namespace tactus::protocols::hla
