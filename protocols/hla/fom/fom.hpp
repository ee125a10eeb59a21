// A federation object model: modules merged into tables, in which a handle is a place counted
// from 1. Merging only appends, so whoever merges the same modules in the same order has the same
// handles.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/hla/verbs.hpp"

namespace tactus::protocols::hla {

// A file of any of the formats, as it was read. `name` stands for it in messages.
struct Module {
  std::string name;
  std::string text;
};

// How a message travels, unless its sender says otherwise.
struct Carriage {
  Order order = Order::receive;
  Transport transport = Transport::reliable;

  bool operator==(const Carriage&) const = default;
  auto fields() { return std::tie(order, transport); }
};

// An attribute or a parameter. It has one handle in all the classes that inherit it.
struct Field {
  std::string name;
  std::string datatype;            // Empty if it has none.
  Carriage carriage;               // Of an attribute, as is the next.
  std::vector<Handle> dimensions;  // Sorted.
};

// Of objects or of interactions.
struct Class {
  std::string name;
  std::string path;  // "HLAobjectRoot.Vehicle.Aircraft"
  Handle parent = 0;
  std::vector<Handle> fields;      // Sorted, with the inherited ones.
  Carriage carriage;               // Of an interaction, as is the next.
  std::vector<Handle> dimensions;  // Sorted.

  bool has(Handle field) const;
};

struct Dimension {
  std::string name;
  std::uint64_t upper_bound = 0;  // Exclusive.
};

// From `lower` up to, and without, `upper`.
struct Range {
  std::uint64_t lower = 0;
  std::uint64_t upper = 0;

  bool operator==(const Range&) const = default;
  auto fields() { return std::tie(lower, upper); }
};
using Extent = std::map<Handle, Range>;  // By dimension.

// The classes of one root, with their fields.
struct Hierarchy {
  std::vector<Class> classes;
  std::vector<Field> fields;

  bool defines(Handle type) const { return type - 1 < classes.size(); }
  const Class& operator[](Handle type) const { return classes[type - 1]; }
  const Field& field(Handle field) const { return fields[field - 1]; }

  // By its path, with or without the root's name; failing that, by an end of its path that no other
  // has. Both give 0 for none.
  Handle find(std::string_view name) const;
  Handle find_field(Handle type, std::string_view name) const;
  // Whether `type` is `ancestor` or lies below it.
  bool is_a(Handle type, Handle ancestor) const;
};

// HLAprivilegeToDeleteObject.
inline constexpr Handle kPrivilege = 1;

class Datatypes;
struct Provenance;

// The standard's management and initialization module.
const Module& standard_mim();

// Throws Violation CouldNotOpenFDD.
Module read_module(const std::string& path);

struct Fom {
  // This one and `more`, less any whose text it has already. The first module of all is the MIM.
  // Throws Violation ErrorReadingFDD or InconsistentFDD, which names file and line.
  Fom merged(const std::vector<Module>& more) const;

  Handle find_dimension(std::string_view name) const;

  std::vector<std::shared_ptr<const Module>> modules;
  Hierarchy objects;
  Hierarchy interactions;
  std::vector<Dimension> dimensions;
  Extent default_ranges;  // For regions that leave a dimension out.
  std::map<std::string, double, std::less<>> update_rates;  // In Hz.
  std::map<std::string, Transport, std::less<>> transports;
  std::uint32_t switches = 0;  // The bits of those that are on.
  Resignation resignation = Resignation::cancel_delete_divest;
  bool integer_time = false;  // As its time table says.
  std::shared_ptr<const Datatypes> datatypes;
  std::shared_ptr<const Provenance> provenance;  // What a later merge must agree with, and where.
  std::vector<std::string> warnings;             // Each as "FILE:LINE: cause".
};

}  // namespace tactus::protocols::hla
