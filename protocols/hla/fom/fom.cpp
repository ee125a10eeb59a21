#include "protocols/hla/fom/fom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "formats/text.hpp"
#include "protocols/hla/fom/provenance.hpp"

namespace tactus::protocols::hla {
namespace {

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

Hierarchy resolve(Fom& fom, const Provenance::Tree& tree) {
  Hierarchy made;
  made.fields.resize(tree.fields);
  for (const auto& [declared, handle] : tree.members) {
    Field& field = made.fields[handle - 1];
    field.name = declared.name;
    field.datatype = declared.datatype;
    resolve(fom, declared.delivery, declared.where, field);
    if (!field.datatype.empty() && fom.datatypes->find(field.datatype) == nullptr)
      undefined(fom, declared.where, "datatype", field.datatype);
  }
  for (const Provenance::Node& node : tree.nodes) {
    Class type{node.type.name, node.type.path(), node.parent, {}, {}, {}};
    resolve(fom, node.type.delivery, node.type.where, type);
    for (const std::size_t own : node.own) {
      const auto& [field, handle] = tree.members[own];
      type.fields.push_back(handle);
      const Handle hidden = made.find_field(node.parent, field.name);
      if (hidden == 0 || hidden == handle) continue;
      const auto first = std::ranges::find(tree.members, hidden, &Provenance::Member::handle);
      fom.warnings.push_back(fmt::format(R"({}: the {} "{}" hides the one inherited from {})",
                                         field.where, tree.noun, field.name, first->field.where));
    }
    std::ranges::sort(type.fields);
    if (node.parent != 0) {
      unite(type.fields, made[node.parent].fields);
      if (node.is_open) unite(type.dimensions, made[node.parent].dimensions);
    }
    made.classes.push_back(std::move(type));
  }
  return made;
}

}  // namespace

void resolve(Fom& fom, const Provenance& known, DatatypeTable datatypes) {
  const Declared& tables = known.tables;
  fom.warnings = tables.warnings;
  fom.datatypes = std::make_shared<const Datatypes>(std::move(datatypes), fom.warnings);
  for (const auto& entry : tables.dimensions) {
    fom.dimensions.push_back(
        {entry.name, entry.value.value_or(std::numeric_limits<std::int64_t>::max())});
  }
  for (const auto& entry : tables.default_ranges)
    fom.default_ranges[fom.find_dimension(entry.name)] = entry.value;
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

bool Class::has(Handle field) const { return std::ranges::binary_search(fields, field); }

Handle Hierarchy::find(std::string_view name) const {
  if (classes.empty()) return 0;
  const std::size_t root = classes.front().name.size() + 1;
  Handle below_root = 0;
  Handle by_end = 0;
  int ends = 0;
  for (Handle type = 1; type <= classes.size(); ++type) {
    const std::string_view path = (*this)[type].path;
    if (!path.ends_with(name)) continue;
    const std::size_t start = path.size() - name.size();
    if (start == 0) return type;
    if (path[start - 1] != '.') continue;
    if (start == root) below_root = type;
    by_end = type;
    ++ends;
  }
  if (below_root != 0) return below_root;
  const std::string_view head = name.substr(0, name.find('.'));
  const bool has_old_root = formats::same_letters(head, classes.front().name.substr(3));
  if (ends == 0 && has_old_root)
    return find(classes.front().name + std::string(name.substr(head.size())));
  return ends == 1 ? by_end : 0;
}

// A class's own field hides an inherited one of its name.
Handle Hierarchy::find_field(Handle type, std::string_view name) const {
  Handle found = 0;
  if (!defines(type)) return found;
  for (const Handle each : (*this)[type].fields) {
    if (field(each).name != name) continue;
    Handle above = type;
    while (found != 0 && (*this)[above].has(each) && (*this)[above].has(found))
      above = (*this)[above].parent;
    if (found == 0 || (*this)[above].has(found)) found = each;
  }
  return found;
}

// A parent's handle is less than its child's.
bool Hierarchy::is_a(Handle type, Handle ancestor) const {
  while (type > ancestor) type = (*this)[type].parent;
  return type == ancestor && type != 0;
}

Handle Fom::find_dimension(std::string_view name) const {
  const auto found = std::ranges::find(dimensions, name, &Dimension::name);
  return found == dimensions.end() ? 0 : found - dimensions.begin() + 1;
}

}  // namespace tactus::protocols::hla
