// Reads the XML of IEEE 1516. The edition of 2000 has in attributes what later ones have in
// elements, so every look-up tries both.
#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "formats/text.hpp"
#include "formats/utf8.hpp"
#include "protocols/hla/fom/declared.hpp"

namespace tactus::protocols::hla {
namespace {

using formats::same_letters;
using formats::trimmed;
using Node = pugi::xml_node;

constexpr std::array<std::string_view, 9> kSwitches{// In the order of Switch.
                                                    "objectClassRelevanceAdvisory",
                                                    "attributeRelevanceAdvisory",
                                                    "attributeScopeAdvisory",
                                                    "interactionRelevanceAdvisory",
                                                    "conveyRegionDesignatorSets",
                                                    "conveyProducingFederate",
                                                    "autoProvide",
                                                    "serviceReporting",
                                                    "exceptionReporting"};

constexpr std::array<std::string_view, 6> kResignations{
    // In the order of Resignation.
    "UnconditionallyDivestAttributes",    "DeleteObjects",
    "CancelPendingOwnershipAcquisitions", "DeleteObjectsThenDivest",
    "CancelThenDeleteThenDivest",         "NoAction"};

// Of its namespace, with the colon.
std::string_view prefix(Node node) {
  const std::string_view name = node.name();
  return name.substr(0, name.find(':') + 1);
}

std::string_view tag(Node node) { return node.name() + prefix(node).size(); }

std::vector<Node> children(Node node, std::string_view name) {
  std::vector<Node> found;
  for (const Node each : node)
    if (tag(each) == name) found.push_back(each);
  return found;
}

Node child(Node node, std::string_view name) {
  return node.find_child([&](Node each) { return tag(each) == name; });
}

std::string text(Node node) {
  std::string all;
  for (const Node each : node) all += each.value();
  return std::string(trimmed(all));
}

std::string text(Node node, const char* name) {
  const Node inner = child(node, name);
  return inner ? text(inner) : std::string(trimmed(node.attribute(name).value()));
}

// For a name of something else, where NA stands for none.
std::string reference(Node node, const char* name) {
  std::string found = text(node, name);
  return found == "NA" || found == "N/A" ? "" : found;
}

// Editors leave such rows in tables that are not used.
bool is_blank(Node row) {
  return !row.first_attribute() &&
         !row.find_node([](Node each) { return *each.value() != 0 || each.first_attribute(); });
}

std::vector<std::string> split(std::string_view list, std::string_view marks) {
  std::vector<std::string> words;
  while (!list.empty()) {
    const std::size_t end = std::min(list.find_first_of(marks), list.size());
    if (const auto word = trimmed(list.substr(0, end)); !word.empty()) words.emplace_back(word);
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  return words;
}

std::optional<std::uint64_t> natural(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  const bool hex = same_letters(word.substr(0, 2), "0x");
  std::uint64_t value = 0;
  const char* last = word.data() + word.size();
  const auto [end, error] =
      std::from_chars(word.data() + (hex ? 2 : 0), last, value, hex ? 16 : 10);
  return error == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

class XmlReader {
 public:
  XmlReader(const std::string& file, std::string_view text) : lines_(file, text) {
    const auto parsed =
        document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      refuse_module(lines_.where(parsed.offset),
                    fmt::format("the XML is not well formed: {}", parsed.description()));
    }
  }

  Declared read() && {
    const Node model = document_.document_element();
    if (tag(model) != "objectModel")
      refuse(model, fmt::format("the root element is <{}>, not <objectModel>", model.name()));
    for (Node next = model.next_sibling(); next; next = next.next_sibling())
      if (next.type() == pugi::node_element) refuse(next, "this follows the end of <objectModel>");
    for (const auto attribute : model.attributes()) {
      const std::string_view name = attribute.name();
      if (name == "DTDversion") declared_.edition = Edition::ieee2000;
      if (name.starts_with("xmlns") &&
          std::string_view(attribute.value()).find("IEEE1516-202") != std::string_view::npos)
        declared_.edition = Edition::ieee2025;
    }
    for (const Node table : model) {
      const std::string_view name = tag(table);
      if (name == "objects" || name == "interactions")
        read_classes(table, name == "objects", "", 0);
      if (name == "dimensions") read_dimensions(table);
      if (name == "transportations") read_transports(table);
      if (name == "updateRates") read_rates(table);
      if (name == "switches") read_switches(table);
      if (name == "time") read_time(table);
      if (name == "dataTypes") read_datatypes(table);
    }
    return std::move(declared_);
  }

 private:
  std::string where(Node node) const { return lines_.where(node.offset_debug()); }
  std::string where(Node node, std::string_view name) const {
    return where(child(node, name) ? child(node, name) : node);
  }
  [[noreturn]] void refuse(Node node, const std::string& cause) const {
    refuse_module(where(node), cause);
  }
  [[noreturn]] void refuse(Node node, const char* name, const char* wanted) const {
    refuse_module(where(node, name), fmt::format(R"({} is "{}", but must be {})", name,
                                                 formats::excerpt(text(node, name)), wanted));
  }
  void warn(Node node, const std::string& cause) {
    declared_.warnings.push_back(where(node) + ": " + cause);
  }

  std::string name_of(Node node) const {
    std::string name = text(node, "name");
    if (name.empty()) refuse(node, fmt::format("this <{}> has no name", tag(node)));
    return name;
  }

  static std::vector<Node> rows(Node table, std::string_view name) {
    std::vector<Node> all = children(table, name);
    std::erase_if(all, is_blank);
    return all;
  }

  Delivery delivery(Node node) const {
    Delivery found{order_named(reference(node, "order"), where(node, "order")),
                   reference(node, "transportation"), split(text(node, "dimensions"), ", \t\n")};
    for (const Node each : children(child(node, "dimensions"), "dimension"))
      found.dimensions.push_back(text(each));
    std::erase_if(found.dimensions, [](const auto& name) { return name.empty() || name == "NA"; });
    return found;
  }

  // A misspelt element would lose a class or a field. One of another namespace is an extension.
  void warn_of_strays(Node type, std::string_view kind, std::string_view field_kind) {
    const std::array<std::string_view, 8> known{
        kind, field_kind, "name", "sharing", "semantics", "dimensions", "transportation", "order"};
    for (const Node each : type) {
      if (each.type() != pugi::node_element || std::ranges::count(known, tag(each)) > 0) continue;
      if (tag(each) == "directedInteraction") {
        warn(each, "directed interactions are not offered");
      } else if (prefix(each) == prefix(type)) {
        warn(each, fmt::format("<{}> is not known in a class, and is left out", each.name()));
      }
    }
  }

  void read_classes(Node outer, bool is_object, const std::string& parent, int depth) {
    const char* kind = is_object ? "objectClass" : "interactionClass";
    const char* field_kind = is_object ? "attribute" : "parameter";
    for (const Node node : rows(outer, kind)) {
      if (depth >= kMaxNesting)
        refuse(node, fmt::format("classes nest more than {} deep", kMaxNesting));
      DeclaredClass type{name_of(node), where(node), parent, delivery(node)};
      type.has_subclasses = !child(node, kind).empty();
      for (const Node field : children(node, field_kind))
        type.fields.push_back(
            {name_of(field), where(field), reference(field, "dataType"), delivery(field)});
      warn_of_strays(node, kind, field_kind);
      add_class(declared_, is_object, std::move(type));
      read_classes(node, is_object,
                   (is_object ? declared_.objects : declared_.interactions).back().path(),
                   depth + 1);
    }
  }

  void read_dimensions(Node table) {
    for (const Node row : rows(table, "dimension")) {
      const std::string bound = reference(row, "upperBound");
      if (!bound.empty() && !natural(bound)) refuse(row, "upperBound", "a whole number");
      declared_.dimensions.push_back({name_of(row), where(row), natural(bound)});
      read_default_range(row);
    }
  }

  // "[2..5)", or "[2)" for one point. The brackets may be left out.
  void read_default_range(Node row) {
    const std::string value = reference(row, "value");
    if (value.empty() || same_letters(value, "Excluded")) return;
    const std::vector<std::string> ends = split(value, "[.) \t\n");
    const auto lower = ends.empty() ? std::nullopt : natural(ends[0]);
    const auto upper = ends.size() == 2 ? natural(ends[1]) : lower.value_or(0) + 1;
    if (lower && upper > lower && ends.size() <= 2)
      return declared_.default_ranges.push_back({name_of(row), where(row), {*lower, *upper}});
    warn(row, fmt::format(R"(the default range "{}" is not like [0..3), and is left out)",
                          formats::excerpt(value)));
  }

  void read_transports(Node table) {
    for (const Node row : rows(table, "transportation")) {
      const bool lossy = same_letters(text(row, "reliable"), "No");
      declared_.transports.push_back(
          {name_of(row), where(row), lossy ? Transport::best_effort : Transport::reliable});
    }
  }

  void read_rates(Node table) {
    for (const Node row : rows(table, "updateRate")) {
      const std::string word = text(row, "rate");
      double rate = 0;
      const char* last = word.data() + word.size();
      const auto [end, error] = std::from_chars(word.data() + word.starts_with('+'), last, rate);
      if (error != std::errc() || end != last || !std::isfinite(rate) || rate < 0)
        refuse(row, "rate", "a number of updates a second");
      if (rate == 0) warn(row, "an update rate of 0 is left out");
      if (rate > 0) declared_.update_rates.push_back({name_of(row), where(row), rate});
    }
  }

  void read_switches(Node table) {
    for (std::size_t at = 0; at < kSwitches.size(); ++at) {
      const std::string name(kSwitches[at]);
      const Node row = child(table, name);
      if (!row && !table.attribute(name.c_str())) continue;
      const char* key = row.attribute("isEnabled") ? "isEnabled" : name.c_str();
      const Node holder = row.attribute("isEnabled") ? row : table;
      const std::string word = reference(holder, key);
      const auto is = [&](const char* other) { return same_letters(word, other); };
      const bool on = is("true") || is("1") || is("Enabled");
      if (!on && !is("false") && !is("0") && !is("Disabled") && !word.empty())
        refuse(holder, key, "true or false");
      declared_.switches.push_back({name, where(table, name), on ? 1U << at : 0});
    }
    const Node row = child(table, "automaticResignAction");
    const std::string action = text(row, "resignAction");
    if (action.empty()) return;
    const auto* found = std::ranges::find_if(
        kResignations, [&](std::string_view each) { return same_letters(each, action); });
    if (found == kResignations.end())
      refuse(row, "resignAction", "an action such as CancelThenDeleteThenDivest");
    declared_.resignation = {"automaticResignAction", where(row),
                             static_cast<Resignation>(found - kResignations.begin())};
  }

  void read_time(Node table) {
    for (const char* name : {"timeStamp", "logicalTime"}) {
      const Node row = child(table, name);
      if (std::string type = reference(row, "dataType"); !type.empty())
        declared_.time = {"the time table", where(row), std::move(type)};
    }
  }

  void read_datatypes(Node tables) {
    for (const Node table : tables) {
      for (const Node row : table) {
        const std::string_view kind = tag(row);
        if ((!kind.ends_with("Data") && kind != "referenceDataType") || is_blank(row)) continue;
        Datatype type;
        type.name = name_of(row);
        type.where = where(row);
        type.base = reference(row, "representation");
        if (kind == "simpleData" || kind == "referenceDataType") type.form = Form::alias;
        if (kind == "basicData") read_basic(row, type);
        if (kind == "enumeratedData") read_enumerators(row, type);
        if (kind == "arrayData") read_array(row, type);
        if (kind == "fixedRecordData" || kind == "variantRecordData")
          read_record(row, kind == "variantRecordData", type);
        declared_.datatypes.push_back(std::move(type));
      }
    }
  }

  static void read_basic(Node row, Datatype& type) {
    const std::uint64_t bits = natural(text(row, "size")).value_or(0);
    type.size = bits / 8;
    type.little_endian = bits > 8 && same_letters(text(row, "endian"), "Little");
    type.form = basic_form(
        type.name + " " + text(row, "interpretation") + " " + text(row, "encoding"), bits);
  }

  void read_enumerators(Node row, Datatype& type) {
    type.form = Form::enumerated;
    for (const Node each : rows(row, "enumerator")) {
      std::string values = text(each, "values");
      for (const Node value : children(each, "value")) values += "," + text(value);
      for (const std::string& word : split(values, ",")) {
        const bool negative = word.starts_with('-');
        if (const auto size = natural(std::string_view(word).substr(negative ? 1 : 0))) {
          type.enumerators.push_back({name_of(each), (negative ? -1 : 1) * __int128{*size}});
        } else if (word.size() == 1) {  // Of an enumeration of characters.
          type.enumerators.push_back({name_of(each), static_cast<unsigned char>(word[0])});
        } else {
          warn(each, fmt::format(R"(the value "{}" is no whole number, and is left out)", word));
        }
      }
    }
  }

  // An array of several dimensions is flat if all are fixed, and unknown if not.
  static void read_array(Node row, Datatype& type) {
    type.base = reference(row, "dataType");
    const std::vector<std::string> extents = split(text(row, "cardinality"), ",");
    std::uint64_t count = 1;
    bool fixed = !extents.empty();
    for (const std::string& extent : extents)
      fixed = fixed && natural(extent) && !__builtin_mul_overflow(count, *natural(extent), &count);
    set_encoding(type, reference(row, "encoding"),
                 fixed ? Form::fixed_array : Form::variable_array);
    if (type.form == Form::lengthless_array && fixed) type.form = Form::fixed_array;
    if (type.form == Form::fixed_array && fixed) {
      type.size = count;
    } else if (type.form == Form::fixed_array || type.form > Form::padding || extents.size() > 1) {
      type.form = Form::unknown;
    }
  }

  void read_record(Node row, bool variant, Datatype& type) const {
    set_encoding(type, reference(row, "encoding"), variant ? Form::variant : Form::record);
    if (variant ? !is_variant(type.form) : type.form != Form::record) type.form = Form::unknown;
    type.base = reference(row, "dataType");
    type.discriminant = text(row, "discriminant");
    for (const Node each : rows(row, variant ? "alternative" : "field")) {
      std::string choices;
      for (const Node choice : children(each, "enumerator")) choices += text(choice) + ",";
      choices += each.attribute("enumerator").value();
      type.parts.push_back({variant ? text(each, "name") : name_of(each),
                            reference(each, "dataType"), split(choices, ",[]")});
    }
  }

  Lines lines_;
  pugi::xml_document document_;
  Declared declared_;
};

}  // namespace

Declared read_xml(const std::string& file, std::string_view text) {
  return XmlReader(file, text).read();
}

}  // namespace tactus::protocols::hla
