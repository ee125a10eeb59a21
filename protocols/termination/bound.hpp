// An expression together with what its names stand for.
#pragma once

#include <algorithm>
#include <vector>

#include "protocols/termination/evaluator.hpp"
#include "protocols/termination/syntax_tree.hpp"

namespace tactus::protocols {

struct Bound {
  Expression expression;
  std::vector<Binding> bindings;  // By reference.

  // Throws what `bind` throws.
  static Bound of(const Expression& expression, const Binder& bind) {
    Bound bound{expression, {}};
    for (const Reference& each : expression.references()) bound.bindings.push_back(bind(each));
    return bound;
  }

  const Node& root() const { return expression.root(); }
  Bound with_root(const Node& node) const { return {expression.with_root(node), bindings}; }

  // For a node that is an attribute.
  const Binding& binding(const Node& node) const { return bindings[node.reference]; }
  bool is_id(const Node& node) const {
    return expression.references()[node.reference].name == "id";
  }

  // It must not outlive this.
  Binder binder() const {
    return [this](const Reference& reference) {
      const auto& all = expression.references();
      return bindings[std::ranges::lower_bound(all, reference.column, {}, &Reference::column) -
                      all.begin()];
    };
  }

  // Calls `visit` with the binding of each use of an attribute that federates report.
  template <class Visit>
  void for_each_slot(const Node& node, const Visit& visit) const {
    if (node.form == Node::Form::attribute && (!is_id(node) || binding(node).creatable)) {
      visit(binding(node));
    }
    for (const Node& operand : node.operands) for_each_slot(operand, visit);
  }
};

}  // namespace tactus::protocols
