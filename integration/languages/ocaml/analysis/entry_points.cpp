#include "integration/languages/ocaml/analysis/entry_points.h"

#include <algorithm>
#include <set>

#include "integration/verifier/ir/graph.h"

namespace cinch::ocaml {
namespace {

/// A node for each binding of the program's top level, with an edge to each that it names.
struct Mentions {
  explicit Mentions(const Block& definitions) {
    for (const Definition* definition : definitions) {
      for (const Case& binding : definition->bindings) {
        for (const Binder* binder : bindersOf(binding.pattern)) nodes[binder] = bindings.size();
        if (!definition->isValue && arrowsIn(binding.body.type) == 0)
          effects.push_back(bindings.size());
        bindings.push_back(&binding);
      }
    }
    for (const Case* binding : bindings) {
      addEdges(binding->body, graph.emplace_back());
      const Binder* name = binding->pattern.binder;
      if (name != nullptr && name->precondition != nullptr)
        graph.back().push_back(nodes.at(name->precondition));
    }
    reached.resize(graph.size());
  }

  std::size_t nodeOf(const Export& value) const { return nodes.at(value.value.binder); }

  void addEdges(const Expr& expression, std::vector<std::size_t>& edges) const {
    if (nodes.contains(expression.binder)) edges.push_back(nodes.at(expression.binder));
    forEachPart(expression, [&](const Expr& part) { addEdges(part, edges); });
  }

  void reach(std::vector<std::size_t> waiting) {
    while (!waiting.empty()) {
      const std::size_t node = waiting.back();
      waiting.pop_back();
      if (reached[node]) continue;
      reached[node] = true;
      waiting.insert(waiting.end(), graph[node].begin(), graph[node].end());
    }
  }

  std::vector<const Case*> bindings;
  std::map<const Binder*, std::size_t> nodes;
  verifier::Graph graph;
  /// Those that the top level runs, and that give no function.
  std::vector<std::size_t> effects;
  std::vector<bool> reached;
};

/// Callers go first, so what they reach is no entry point. Functions in a circle all are.
void addUncalled(const std::vector<const Export*>& exported, Mentions& mentions,
                 std::vector<const Export*>& called) {
  const std::vector<verifier::Component> components = verifier::componentsOf(mentions.graph);
  std::map<std::size_t, std::vector<const Export*>, std::greater<>> circles;
  for (const Export* value : exported)
    circles[components[mentions.nodeOf(*value)].number].push_back(value);
  for (const auto& [number, circle] : circles) {
    const std::size_t node = mentions.nodeOf(*circle[0]);
    if (mentions.reached[node]) continue;
    called.insert(called.end(), circle.begin(), circle.end());
    mentions.reach({node});
  }
}

/// A functor has a copy of a function for each application, and any of those may be reached.
std::vector<const Binder*> unreachedIn(const Mentions& mentions) {
  std::map<std::size_t, const Binder*> byOffset;
  for (const auto& [binder, node] : mentions.nodes) {
    const bool idle = !mentions.reached[node] && binder->origin == Origin::Program &&
                      mentions.bindings[node]->body.is(Expr::Form::Function);
    const Binder*& known = byOffset.emplace(binder->offset, binder).first->second;
    if (!idle) known = nullptr;
  }
  std::vector<const Binder*> unreached;
  for (const auto& [offset, binder] : byOffset) {
    if (binder != nullptr) unreached.push_back(binder);
  }
  return unreached;
}

bool isProperty(const Export& candidate) {
  const Ty* result = headOf(candidate.value.type);
  for (std::size_t left = arrowsIn(result); left > 0; --left) result = headOf(result->parts[1]);
  return arrowsIn(candidate.value.type) > 0 && result->declaration != nullptr &&
         result->declaration->kind == verifier::Kind::Bool;
}

}  // namespace

EntryPoints entryPointsOf(const Block& definitions, const Interface& interface, bool mayHaveMain) {
  Mentions mentions(definitions);
  for (const std::size_t effect : mentions.effects) mentions.reach(mentions.graph[effect]);
  EntryPoints entries;
  std::set<const Binder*> seen;
  for (const Export& property : interface.properties) {
    if (!isProperty(property) || !mentions.nodes.contains(property.value.binder)) continue;
    const auto shown = std::ranges::find(interface.values, property.value.binder,
                                         [](const Export& value) { return value.value.binder; });
    entries.properties.push_back(shown != interface.values.end() ? &*shown : &property);
    seen.insert(property.value.binder);
    mentions.reach({mentions.nodeOf(property)});
  }
  std::vector<const Export*> others;
  const Export* main = nullptr;
  for (const Export& value : interface.values) {
    const bool isMain = value.name == "main" || (value.name.ends_with(".main") && value.isOfAUnit);
    if (mayHaveMain && isMain && arrowsIn(value.value.type) > 0) main = &value;
    if (seen.insert(value.value.binder).second)
      (value.isDeclared ? entries.called : others).push_back(&value);
  }
  entries.isLibrary = main == nullptr;
  if (main != nullptr)
    entries.called.assign(mentions.reached[mentions.nodeOf(*main)] ? 0 : 1, main);
  for (const Export* value : entries.called) mentions.reach({mentions.nodeOf(*value)});
  if (entries.isLibrary) addUncalled(others, mentions, entries.called);
  std::ranges::stable_sort(entries.called, {}, [](const Export* one) { return one->value.offset; });
  entries.unreached = unreachedIn(mentions);
  return entries;
}

}  // namespace cinch::ocaml
