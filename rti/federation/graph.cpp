#include "rti/federation/graph.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "rti/federation/kinds.hpp"

namespace tactus::rti {
namespace {

using Neighbours = std::vector<std::vector<std::size_t>>;

// Calls `leave` for each that it finds, after those that this one leads to.
template <class Leave>
void search_from(std::size_t first, const Neighbours& next, std::vector<bool>& seen, Leave leave) {
  if (seen[first]) return;
  seen[first] = true;
  for (std::vector<std::pair<std::size_t, std::size_t>> path{{first, 0}}; !path.empty();) {
    auto& [here, tried] = path.back();
    if (tried == next[here].size()) {
      leave(here);
      path.pop_back();
    } else if (const std::size_t there = next[here][tried++]; !seen[there]) {
      seen[there] = true;
      path.emplace_back(there, 0);
    }
  }
}

// Graphviz reads entities too.
std::string dot_text(const std::string& text) {
  return '"' +
         absl::StrReplaceAll(text,
                             {{"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}, {"&", "&amp;"}}) +
         '"';
}

}  // namespace

std::vector<Edge> edges_of(const Federation& federation) {
  const auto& federates = federation.federates;
  const auto place_of = [&](const std::string& name) -> std::size_t {
    return std::ranges::lower_bound(federates, name, {}, &Federate::name) - federates.begin();
  };
  std::map<std::pair<std::size_t, std::size_t>, Edge> edges;
  for (std::size_t to = 0; to < federates.size(); ++to) {
    for (const Process& process : federates[to].processes) {
      for (const Input& input : process.inputs) {
        for (const Source& source : input.sources) {
          const std::size_t from = place_of(source.federate);
          edges.try_emplace({from, to}, Edge{from, to, federates[from].lookahead})
              .first->second.topics.insert(source.topic);
        }
      }
    }
  }
  for (const LinkSetting& link : federation.links) {
    const auto edge = edges.find({place_of(link.from), place_of(link.to)});
    if (edge != edges.end()) edge->second.lookahead = add(link.lookahead, link.channel.delay);
  }
  std::vector<Edge> all;
  all.reserve(edges.size());
  for (auto& [ends, edge] : edges) all.push_back(std::move(edge));
  return all;
}

// Kosaraju's method.
std::vector<std::size_t> find_components(std::size_t federates, const std::vector<Edge>& edges) {
  Neighbours onward(federates);
  Neighbours back(federates);
  for (const Edge& edge : edges) {
    onward[edge.from].push_back(edge.to);
    back[edge.to].push_back(edge.from);
  }
  std::vector<std::size_t> order;
  std::vector<bool> seen(federates);
  for (std::size_t first = 0; first < federates; ++first)
    search_from(first, onward, seen, [&](std::size_t each) { order.push_back(each); });
  std::ranges::reverse(order);
  seen.assign(federates, false);
  std::vector<std::size_t> components(federates);
  for (const std::size_t first : order)
    search_from(first, back, seen, [&](std::size_t each) { components[each] = first; });
  return components;
}

std::string to_dot(const Federation& federation) {
  std::string text = fmt::format("digraph {} {{\n  rankdir=LR\n  node [shape=box, style=rounded]\n",
                                 dot_text(federation.name));
  for (const Federate& federate : federation.federates) {
    if (federate.function) continue;
    std::string label = federate.name;
    if (federate.processes.size() > 1)
      label += fmt::format(" \u00d7 {}", federate.processes.size());
    if (federate.kind != FederateKind::native) label += "\n" + name_of(federate.kind);
    if (federate.step != protocols::Ticks{0})
      label += "\nstep " + federation.resolution.text(federate.step);
    text += fmt::format("  {} [label={}]\n", dot_text(federate.name), dot_text(label));
  }
  for (const Edge& edge : edges_of(federation)) {
    const std::string label = fmt::format("{}\n{}", fmt::join(edge.topics, ", "),
                                          federation.resolution.text(edge.lookahead));
    text += fmt::format("  {} -> {} [label={}{}]\n", dot_text(federation.federates[edge.from].name),
                        dot_text(federation.federates[edge.to].name), dot_text(label),
                        edge.lookahead == protocols::Ticks{0} ? ", style=dashed" : "");
  }
  return text + "}\n";
}

}  // namespace tactus::rti
