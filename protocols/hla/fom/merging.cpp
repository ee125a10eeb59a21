// Merges modules. Each is first held against the Provenance and added to it. Names are resolved
// only then, and all over again, so the tables do not depend on how many modules came at a time.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "formats/text.hpp"
#include "protocols/hla/fom/provenance.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::protocols::hla {
namespace {

using Tree = Provenance::Tree;

constexpr std::size_t kMostConflicts = 20;  // That one message tells.

// Some files have 1.3's name beside today's.
bool is_privilege(std::string_view name) {
  if (name.starts_with("HLA")) name.remove_prefix(3);
  return formats::same_letters(name, "privilegeToDeleteObject") ||
         formats::same_letters(name, "privilegeToDelete");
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
    for (const auto& entry : module.default_ranges)
      require_same("the dimension", entry, first_of(tables.default_ranges, entry));
    for (const auto& entry : module.update_rates)
      require_same("the update rate", entry, first_of(tables.update_rates, entry));
    for (const auto& entry : module.transports)
      require_same("the transportation", entry, first_of(tables.transports, entry));
    for (const auto& entry : module.switches) prefer(first_of(tables.switches, entry), entry);
    if (!tables.resignation) tables.resignation = module.resignation;
    if (module.resignation) prefer(*tables.resignation, *module.resignation);
    if (!tables.time) tables.time = module.time;
    if (module.time) prefer(*tables.time, *module.time);
    if (conflicts_ > kMostConflicts)
      report_ += fmt::format("\nand {} more conflicts", conflicts_ - kMostConflicts);
    if (conflicts_ > 0) throw Violation("InconsistentFDD", report_);
  }

 private:
  void conflict(const std::string& where, const std::string& cause) {
    if (++conflicts_ <= kMostConflicts)
      report_ += (report_.empty() ? "" : "\n") + where + ": " + cause;
  }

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
      return conflict(type.where, cause + contrast("base", type.base, first->base));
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
    Provenance::Node& node = tree.nodes[place->second - 1];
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
    std::map<std::string, std::size_t> unmatched;
    for (const std::size_t own : node.own) unmatched.emplace(tree.members[own].field.name, own);
    for (const DeclaredField& field : fields) {
      if (&tree == &known_.objects && is_privilege(field.name)) continue;
      if (const auto match = unmatched.extract(field.name)) {
        if (!node.is_standard) redeclare(tree, tree.members[match.mapped()].field, field);
      } else if (closed) {
        refuse(field.where, "adds", field.name);
      } else {
        node.own.push_back(add(tree, place->first + ".", field));
      }
    }
    if (closed && !unmatched.empty()) refuse(type.where, "lacks", unmatched.begin()->first);
  }

  // One that a class above or below declares alike, but for its dimensions, is that same field.
  static std::size_t add(Tree& tree, const std::string& path, const DeclaredField& field) {
    auto& namesakes = tree.namesakes[field.name];
    const auto same = std::ranges::find_if(namesakes, [&](const auto& namesake) {
      const DeclaredField& other = tree.members[namesake.second].field;
      return (path.starts_with(namesake.first) || namesake.first.starts_with(path)) &&
             field.datatype == other.datatype && field.delivery.order == other.delivery.order &&
             field.delivery.transportation == other.delivery.transportation;
    });
    const Handle handle =
        same == namesakes.end() ? ++tree.fields : tree.members[same->second].handle;
    tree.members.push_back({field, handle});
    return namesakes.emplace_back(path, tree.members.size() - 1).second;
  }

  // Editors give scaffolding an order too, so a class with nothing but subclasses gives way.
  void redeclare(const Tree& tree, Provenance::Node& node, const DeclaredClass& type,
                 bool has_fields) {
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

  void redeclare(const Tree& tree, DeclaredField& first, const DeclaredField& field) {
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
  std::size_t conflicts_ = 0;
  std::string report_;
};

Provenance roots() {
  Provenance known;
  seed(known.objects, kObjectRoot);
  seed(known.interactions, kInteractionRoot);
  known.objects.members.push_back(
      {{"HLAprivilegeToDeleteObject", "the MIM", "HLAtoken", {"TimeStamp", "HLAreliable", {}}},
       kPrivilege});
  known.objects.fields = 1;
  known.objects.nodes.front().own = {0};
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
