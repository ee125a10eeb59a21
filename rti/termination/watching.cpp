#include "rti/termination/watching.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "protocols/spelling.hpp"

namespace tactus::rti {
namespace {

using protocols::Binding;
using protocols::ExpressionError;
using protocols::Kind;
using protocols::Reference;

using BindIn = std::function<Binding(const NamedExpression&, const Reference&)>;

// Thrown by a binder for an expression that cannot be judged yet.
struct Unknowable {};

// Gives `monitor` every expression, and throws all their mistakes as one.
void bind_all(const Federation& federation, protocols::Monitor& monitor, const BindIn& bind_in) {
  std::vector<std::string> mistakes;
  const auto add = [&](const NamedExpression& named, auto method) {
    try {
      (monitor.*method)(named.expression,
                        [&](const Reference& reference) { return bind_in(named, reference); });
    } catch (const ExpressionError& error) {
      mistakes.push_back(describe(named, error));
    } catch (const Unknowable&) {  // NOLINT(bugprone-empty-catch): the start barrier judges it.
    }
  };
  if (federation.stop) add(*federation.stop, &protocols::Monitor::stop_when);
  for (const NamedExpression& named : federation.measures) add(named, &protocols::Monitor::measure);
  if (!mistakes.empty()) throw Mistake(fmt::format("{}", fmt::join(mistakes, "\n")));
}

[[noreturn]] void unknown_kind(const Reference& reference, const std::vector<std::string>& known) {
  throw ExpressionError(fmt::format(R"("{}" is no federate and no type of entity.{})",
                                    reference.kind, protocols::did_you_mean(reference.kind, known)),
                        reference.column);
}

std::string full_name(const Kind& kind) {
  return kind.entity_type.empty() ? kind.federate : kind.federate + "." + kind.entity_type;
}

std::uint32_t find_kind(const std::vector<Kind>& kinds, const Reference& reference) {
  std::vector<std::uint32_t> found;
  std::vector<std::string> known;
  for (std::uint32_t index = 0; index < kinds.size(); ++index) {
    const Kind& kind = kinds[index];
    if (reference.kind == full_name(kind)) return index;
    if (reference.kind == kind.entity_type) found.push_back(index);
    known.push_back(kind.entity_type.empty() ? kind.federate : kind.entity_type);
  }
  if (found.size() == 1) return found.front();
  if (!found.empty()) {
    throw ExpressionError(fmt::format(R"(several federates have entities of type "{}". Write "{}")",
                                      reference.kind, full_name(kinds[found.front()])),
                          reference.column);
  }
  const auto host = std::ranges::find(kinds, reference.kind, &Kind::federate);
  if (host == kinds.end()) unknown_kind(reference, known);
  throw ExpressionError(
      fmt::format(
          R"(federate "{}" hosts entities and has no attributes itself. Did you mean "{}.{}"?)",
          reference.kind, host->entity_type, reference.name),
      reference.column);
}

// True if the attribute is declared, and false if only the run can tell. A program with late
// outputs declares a name by using it, perhaps for text, which sets no attribute.
bool confirm(const Census& census, const Kind& kind, const Reference& reference) {
  std::vector<std::string> known;
  bool late = false;
  for (const Rank rank : census.roster().find(kind.federate)) {
    const protocols::Declaration& declaration = census.declaration(rank);
    const auto type =
        std::ranges::find(declaration.entity_types, kind.entity_type, &protocols::EntityType::name);
    const auto& names = kind.entity_type.empty() ? declaration.attributes : type->attributes;
    late = late || declaration.late_outputs;
    if (!declaration.late_outputs && std::ranges::count(names, reference.name) > 0) return true;
    for (const std::string& name : names) known.push_back(reference.kind + "." + name);
  }
  if (late) return false;
  throw ExpressionError(
      fmt::format(R"("{}" has no attribute "{}".{})", reference.kind, reference.name,
                  protocols::did_you_mean(reference.kind + "." + reference.name, known)),
      reference.column);
}

}  // namespace

std::string describe(const NamedExpression& named, const ExpressionError& error) {
  return fmt::format(R"({}: in "{}", at column {}: {})", named.origin, named.expression.text(),
                     error.column(), error.what());
}

Watching make_watching(const Census& census) {
  const Federation& federation = census.roster().federation();
  Watching watching{protocols::Monitor(federation.resolution, federation.start_time), {}, {}};
  auto& watches = watching.watches;
  bind_all(federation, watching.monitor, [&](const auto& named, const Reference& reference) {
    const std::uint32_t index = find_kind(census.kinds(), reference);
    const Kind& kind = census.kinds()[index];
    // The numbers of created entities are known only once they report them.
    const bool is_id = reference.name == "id";
    if (is_id && !kind.creatable) return Binding{index, kind.count, 0};
    const auto watch = std::ranges::find_if(watches, [&](const protocols::Watch& each) {
      return each.kind == index && each.attribute == reference.name;
    });
    const auto slot = static_cast<std::uint32_t>(watch - watches.begin());
    if (watch == watches.end()) {
      if (!is_id && !confirm(census, kind, reference)) {
        watching.unconfirmed.push_back(
            {census.roster().find(kind.federate), reference.name, false, named.origin});
      }
      watches.push_back({index, reference.name, slot});
    }
    return Binding{index, kind.count, slot, kind.creatable};
  });
  return watching;
}

std::vector<std::string> check_expressions(const Federation& federation) {
  std::vector<std::string> names;
  bool entities_possible = false;
  for (const Federate& federate : federation.federates) {
    names.push_back(federate.name);
    entities_possible = entities_possible || federate.kind == FederateKind::native;
  }
  std::vector<std::string> warnings;
  std::map<std::string, std::uint32_t> numbers;
  const auto number_of = [&](const std::string& name) {
    return numbers.emplace(name, numbers.size()).first->second;
  };
  const auto bind = [&](const NamedExpression& named, const Reference& reference) {
    const auto federate = std::ranges::find(federation.federates, reference.kind, &Federate::name);
    if (federate != federation.federates.end() && federate->kind == FederateKind::stdio) {
      return Binding{number_of(reference.kind), federate->processes.size(),
                     number_of(reference.kind + "." + reference.name)};
    }
    if (!entities_possible) unknown_kind(reference, names);
    const std::string near = *protocols::nearest(reference.kind, names);
    if (near != reference.kind && protocols::looks_like(reference.kind, near)) {
      warnings.push_back(fmt::format(
          R"({}: "{}" is no federate, so it must be a type of entity. Did you mean "{}"?)",
          named.origin, reference.kind, near));
    }
    throw Unknowable{};
  };
  protocols::Monitor monitor(federation.resolution);
  bind_all(federation, monitor, bind);
  return warnings;
}

}  // namespace tactus::rti
