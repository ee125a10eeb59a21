// Merges modules. Each is first held against the Provenance and added to it. Names are resolved
// only then, and all over again, so the tables do not depend on how many modules came at a time.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "protocols/hla/fom/declared.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {

struct Provenance {
  struct Node {
    DeclaredClass type;  // With no fields.
    Handle parent = 0;
    std::vector<Handle> own{};
    bool is_standard = false;  // A root or a class of the MOM, to which modules give way.
    bool is_open = false;  // By 1516-2025, which lets modules add fields and inherit dimensions.
  };
  struct Tree {
    const char* noun = "";
    std::vector<Node> nodes{};
    std::vector<DeclaredField> fields{};
    std::map<std::string, Handle> paths{};
  };

  Tree objects{"attribute"};
  Tree interactions{"parameter"};
  Declared tables;                 // The small ones, and the warnings that stay.
  std::set<std::string> standard;  // The MIM's datatypes and dimensions.
  bool has_fed = false;
};

namespace {

using Node = Provenance::Node;
using Tree = Provenance::Tree;

[[noreturn]] void conflict(const std::string& where, const std::string& cause) {
  throw Violation("InconsistentFDD", where + ": " + cause);
}

std::string differs(const std::string& what, const std::string& there) {
  return fmt::format("{} differs from its definition at {}", what, there);
}

std::string contrast(const char* aspect, const std::string& here, const std::string& there) {
  if (here.empty() || there.empty() || here == there) return "";
  return fmt::format(": its {} is {} here and {} there", aspect, here, there);
}

std::string listed(const Delivery& delivery) {
  const std::set<std::string> names(delivery.dimensions.begin(), delivery.dimensions.end());
  return names.empty() && delivery.order.empty() ? "" : fmt::format("[{}]", fmt::join(names, ", "));
}

// Empty if they agree on all that both say.
std::string contrast(const Delivery& here, const Delivery& there) {
  return contrast("order", here.order, there.order) +
         contrast("transportation", here.transportation, there.transportation) +
         contrast("set of dimensions", listed(here), listed(there));
}

void complete(Delivery& known, const Delivery& more) {
  if (known.order.empty()) known.order = more.order;
  if (known.transportation.empty()) known.transportation = more.transportation;
  known.dimensions.insert(known.dimensions.end(), more.dimensions.begin(), more.dimensions.end());
}

void seed(Tree& tree, std::string_view root) {
  tree.nodes.push_back({.type = {std::string(root), "the MIM"}, .is_standard = true});
  tree.paths.emplace(root, 1);
}

// Ours stands in its place.
void drop_old_mom(std::vector<DeclaredClass>& classes, std::string_view root) {
  const std::string manager = fmt::format("{}.Manager.", root);
  const bool has_mom = std::ranges::any_of(
      classes, [&](const auto& type) { return type.path() == manager + "Federate"; });
  std::erase_if(classes, [&](const DeclaredClass& type) {
    return (has_mom && (type.path() + ".").starts_with(manager)) ||
           (type.name == "RTIprivate" && !type.has_subclasses);
  });
}

// The standard of 2025 lets a module add enumerators and alternatives.
template <class Item>
bool extend(std::vector<Item>& known, const std::vector<Item>& more) {
  const std::vector<Item> before = known;
  for (const Item& item : more) {
    if (std::ranges::find(before, item) != before.end()) continue;
    if (std::ranges::find(before, item.name, &Item::name) != before.end()) return false;
    known.push_back(item);
  }
  return true;
}

class Merger {
 public:
  Merger(Provenance& known, DatatypeTable& datatypes, bool is_mim)
      : known_(known), datatypes_(datatypes), is_mim_(is_mim) {}

  void add(Declared module) {
    Declared& tables = known_.tables;
    extends_ = module.edition == Edition::ieee2025;
    if (module.edition == Edition::fed) {
      known_.has_fed = true;
      drop_old_mom(module.objects, kObjectRoot);
      drop_old_mom(module.interactions, kInteractionRoot);
    }
    tables.warnings.insert(tables.warnings.end(), module.warnings.begin(), module.warnings.end());
    for (DeclaredClass& type : module.objects) add(known_.objects, std::move(type));
    for (DeclaredClass& type : module.interactions) add(known_.interactions, std::move(type));
    for (Datatype& type : module.datatypes) add(std::move(type));
    for (const auto& entry : module.dimensions) {
      auto& first = first_of(tables.dimensions, entry);
      if (!first.value && !is_standard(entry.name)) first = entry;
      if (entry.value) require_same("the dimension", entry, first);
    }
    for (const auto& entry : module.update_rates)
      require_same("the update rate", entry, first_of(tables.update_rates, entry));
    for (const auto& entry : module.transports)
      require_same("the transportation", entry, first_of(tables.transports, entry));
    for (const auto& entry : module.switches) prefer(first_of(tables.switches, entry), entry);
    if (!tables.resignation) tables.resignation = module.resignation;
    if (module.resignation) prefer(*tables.resignation, *module.resignation);
    if (!tables.time) tables.time = module.time;
    if (module.time) prefer(*tables.time, *module.time);
  }

 private:
  void warn(const std::string& where, const std::string& cause) {
    known_.tables.warnings.push_back(where + ": " + cause);
  }

  bool is_standard(const std::string& name) {
    if (is_mim_ && name.starts_with("HLA")) known_.standard.insert(name);
    return known_.standard.contains(name) || name == "HLAreliable" || name == "HLAbestEffort";
  }

  template <class Value>
  static Entry<Value>& first_of(std::vector<Entry<Value>>& table, const Entry<Value>& entry) {
    const auto found = std::ranges::find(table, entry.name, &Entry<Value>::name);
    return found == table.end() ? table.emplace_back(entry) : *found;
  }

  template <class Value>
  void require_same(const char* kind, const Entry<Value>& entry, const Entry<Value>& first) {
    if (is_standard(entry.name) || entry.value == first.value) return;
    conflict(entry.where, differs(fmt::format(R"({} "{}")", kind, entry.name), first.where));
  }

  // Modules from different authors seldom agree on these, and other RTIs let them be.
  template <class Value>
  void prefer(const Entry<Value>& first, const Entry<Value>& entry) {
    if (entry.value != first.value)
      warn(entry.where, differs(entry.name, first.where) + ", which holds");
  }

  void add(Datatype type) {
    const bool standard = is_standard(type.name);
    auto& first = datatypes_[type.name];
    if (!first) {
      first = std::make_shared<const Datatype>(std::move(type));
      return;
    }
    const bool alike = type.form == first->form && type.base == first->base &&
                       type.size == first->size && type.little_endian == first->little_endian;
    if (alike && type.enumerators == first->enumerators && type.parts == first->parts) return;
    const std::string cause = differs(fmt::format(R"(the datatype "{}")", type.name), first->where);
    if (standard) return warn(type.where, cause + ", which holds");
    const bool grows = type.form == Form::enumerated || type.form == Form::extendable_variant;
    Datatype both = *first;
    if (!alike || !extends_ || !grows || !extend(both.enumerators, type.enumerators) ||
        !extend(both.parts, type.parts))
      conflict(type.where, cause + contrast("base", type.base, first->base));
    first = std::make_shared<const Datatype>(std::move(both));
  }

  void add(Tree& tree, DeclaredClass type) {
    const std::vector<DeclaredField> fields = std::exchange(type.fields, {});
    const auto [place, fresh] = tree.paths.emplace(type.path(), tree.nodes.size() + 1);
    if (fresh) {
      tree.nodes.push_back({.type = type,
                            .parent = tree.paths.at(type.parent),
                            .is_standard = is_mim_ && type.name.starts_with("HLA")});
    }
    Node& node = tree.nodes[place->second - 1];
    node.is_open |= extends_;
    if (!fresh && (is_mim_ || !node.is_standard)) redeclare(tree, node, type, !fields.empty());
    if (fields.empty()) return;

    const bool closed = !node.own.empty() && !node.is_standard && !node.is_open;
    const auto refuse = [&](const std::string& where, const char* verb, const std::string& name) {
      conflict(where, fmt::format(R"({}: it {} the {} "{}". A module may repeat a class or add )"
                                  "subclasses, but not change it",
                                  differs(fmt::format(R"(class "{}")", type.name), node.type.where),
                                  verb, tree.noun, name));
    };
    if (node.own.empty()) node.type.where = type.where;
    std::map<std::string, Handle> unmatched;
    for (const Handle own : node.own) unmatched.emplace(tree.fields[own - 1].name, own);
    for (const DeclaredField& field : fields) {
      if (field.name == kPrivilegeName && &tree == &known_.objects) continue;
      if (const auto match = unmatched.extract(field.name)) {
        if (!node.is_standard) redeclare(tree, tree.fields[match.mapped() - 1], field);
      } else {
        if (closed) refuse(field.where, "adds", field.name);
        tree.fields.push_back(field);
        node.own.push_back(tree.fields.size());
      }
    }
    if (closed && !unmatched.empty()) refuse(type.where, "lacks", unmatched.begin()->first);
  }

  // Editors give scaffolding an order too, so a class with nothing but subclasses gives way.
  void redeclare(const Tree& tree, Node& node, const DeclaredClass& type, bool has_fields) const {
    const std::string cause = contrast(type.delivery, node.type.delivery);
    if (cause.empty() || &tree == &known_.objects) {
      if (node.own.empty() && node.type.delivery.order.empty()) node.type.where = type.where;
      node.type.has_subclasses &= type.has_subclasses;
      return complete(node.type.delivery, type.delivery);
    }
    if (!has_fields && type.has_subclasses) return;
    if (!node.own.empty() || !node.type.has_subclasses) {
      conflict(type.where,
               differs(fmt::format(R"(class "{}")", type.name), node.type.where) + cause);
    }
    node.type = type;
  }

  static void redeclare(const Tree& tree, DeclaredField& first, const DeclaredField& field) {
    const std::string cause = contrast("datatype", field.datatype, first.datatype) +
                              contrast(field.delivery, first.delivery);
    if (!cause.empty()) {
      conflict(field.where,
               differs(fmt::format(R"(the {} "{}")", tree.noun, field.name), first.where) + cause);
    }
    if (first.datatype.empty()) first.datatype = field.datatype;
    complete(first.delivery, field.delivery);
  }

  Provenance& known_;
  DatatypeTable& datatypes_;
  bool is_mim_;
  bool extends_ = false;
};

void unite(std::vector<Handle>& sorted, const std::vector<Handle>& more) {
  if (more.empty()) return;
  sorted.insert(sorted.end(), more.begin(), more.end());
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
}

void undefined(Fom& fom, const std::string& where, const char* kind, const std::string& name) {
  fom.warnings.push_back(fmt::format(R"({}: the {} "{}" is not defined)", where, kind, name));
}

// For a Field or a Class.
template <class Carried>
void resolve(Fom& fom, const Delivery& delivery, const std::string& where, Carried& carried) {
  if (delivery.order == "TimeStamp") carried.carriage.order = Order::timestamp;
  if (const auto found = fom.transports.find(delivery.transportation);
      found != fom.transports.end()) {
    carried.carriage.transport = found->second;
  } else if (!delivery.transportation.empty()) {
    undefined(fom, where, "transportation", delivery.transportation);
  }
  for (const auto& name : std::set(delivery.dimensions.begin(), delivery.dimensions.end())) {
    const Handle dimension = fom.find_dimension(name);
    if (dimension == 0) undefined(fom, where, "dimension", name);
    if (dimension != 0) unite(carried.dimensions, {dimension});
  }
}

Hierarchy resolve(Fom& fom, const Tree& tree) {
  Hierarchy made;
  for (const DeclaredField& declared : tree.fields) {
    Field& field = made.fields.emplace_back(Field{declared.name, declared.datatype, {}, {}});
    resolve(fom, declared.delivery, declared.where, field);
    if (!field.datatype.empty() && fom.datatypes->find(field.datatype) == nullptr)
      undefined(fom, declared.where, "datatype", field.datatype);
  }
  for (const Node& node : tree.nodes) {
    Class type{node.type.name, node.type.path(), node.parent, node.own, {}, {}};
    resolve(fom, node.type.delivery, node.type.where, type);
    if (node.parent != 0) {
      unite(type.fields, made[node.parent].fields);
      if (node.is_open) unite(type.dimensions, made[node.parent].dimensions);
    }
    for (const Handle own : node.own) {
      const DeclaredField& field = tree.fields[own - 1];
      const Handle hidden = made.find_field(node.parent, field.name);
      if (hidden == 0) continue;
      fom.warnings.push_back(fmt::format(R"({}: the {} "{}" hides the one inherited from {})",
                                         field.where, tree.noun, field.name,
                                         tree.fields[hidden - 1].where));
    }
    made.classes.push_back(std::move(type));
  }
  return made;
}

void resolve(Fom& fom, const Provenance& known, DatatypeTable datatypes) {
  const Declared& tables = known.tables;
  fom.warnings = tables.warnings;
  fom.datatypes = std::make_shared<const Datatypes>(std::move(datatypes), fom.warnings);
  for (const auto& entry : tables.dimensions) {
    fom.dimensions.push_back(
        {entry.name, entry.value.value_or(std::numeric_limits<std::int64_t>::max())});
  }
  for (const auto& entry : tables.update_rates) fom.update_rates.emplace(entry.name, entry.value);
  fom.transports = {{"HLAreliable", Transport::reliable},
                    {"HLAbestEffort", Transport::best_effort}};
  for (const auto& entry : tables.transports) fom.transports.emplace(entry.name, entry.value);
  if (known.has_fed && tables.switches.empty())
    fom.switches = bit(Switch::class_relevance) | bit(Switch::interaction_relevance);
  for (const auto& entry : tables.switches) fom.switches |= entry.value;
  if (tables.resignation) fom.resignation = tables.resignation->value;
  if (tables.time) {
    const Shape* time = fom.datatypes->find(tables.time->value);
    if (time == nullptr) undefined(fom, tables.time->where, "datatype", tables.time->value);
    fom.integer_time = time != nullptr && is_integer(time->type->form);
  }

  fom.objects = resolve(fom, known.objects);
  fom.interactions = resolve(fom, known.interactions);
  // In 1516-2025 an object class has the dimensions, for all its attributes.
  for (const Class& type : fom.objects.classes) {
    for (const Handle field : type.fields)
      if (field != kPrivilege) unite(fom.objects.fields[field - 1].dimensions, type.dimensions);
  }
}

Provenance roots() {
  Provenance known;
  seed(known.objects, kObjectRoot);
  seed(known.interactions, kInteractionRoot);
  known.objects.fields.push_back(
      {std::string(kPrivilegeName), "the MIM", "HLAtoken", {"TimeStamp", "HLAreliable", {}}});
  known.objects.nodes.front().own = {kPrivilege};
  return known;
}

}  // namespace

Fom Fom::merged(const std::vector<Module>& more) const {
  Fom fom;
  fom.modules = modules;
  std::shared_ptr<Provenance> known;
  DatatypeTable table;
  for (const Module& module : more) {
    const auto is_same = [&](const auto& other) { return other->text == module.text; };
    if (std::ranges::any_of(fom.modules, is_same)) continue;
    if (!known) {
      known = std::make_shared<Provenance>(provenance ? *provenance : roots());
      if (datatypes) table = datatypes->table();
    }
    Merger(*known, table, fom.modules.empty()).add(declarations_of(module));
    fom.modules.push_back(std::make_shared<const Module>(module));
  }
  if (!known) return *this;
  resolve(fom, *known, std::move(table));
  fom.provenance = std::move(known);
  return fom;
}

}  // namespace tactus::protocols::hla
