#include "integration/languages/ocaml/typing/entry_points.h"

#include <algorithm>
#include <set>

#include "integration/verifier/ir/graph.h"

namespace cinch::ocaml {
namespace {

/// A node for each binding of the program's top level, with an edge to each that it names.
struct Mentions {
  explicit Mentions(const std::vector<const Definition*>& definitions) {
    for (const Definition* definition : definitions) {
      if (definition->inPrelude) continue;
      for (const Case& binding : definition->bindings) {
        addBinders(binding.pattern);
        if (!definition->isValue && arrowsIn(binding.body.type) == 0)
          effects.push_back(bindings.size());
        bindings.push_back(&binding);
      }
    }
    for (const Case* binding : bindings) addEdges(binding->body, graph.emplace_back());
    reached.resize(graph.size());
  }

  void addBinders(const Pattern& pattern) {
    if (pattern.binder != nullptr) nodes[pattern.binder] = bindings.size();
    for (const Pattern& part : pattern.parts) addBinders(part);
  }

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
std::vector<const Expr*> uncalledAmong(const std::vector<Expr>& exported, Mentions& mentions) {
  const std::vector<verifier::Component> components = verifier::componentsOf(mentions.graph);
  std::map<std::size_t, std::vector<const Expr*>, std::greater<>> circles;
  std::set<const Binder*> seen;
  for (const Expr& value : exported) {
    if (seen.insert(value.binder).second)
      circles[components[mentions.nodes.at(value.binder)].number].push_back(&value);
  }
  std::vector<const Expr*> uncalled;
  for (const auto& [number, circle] : circles) {
    const std::size_t node = mentions.nodes.at(circle[0]->binder);
    if (mentions.reached[node]) continue;
    uncalled.insert(uncalled.end(), circle.begin(), circle.end());
    mentions.reach({node});
  }
  std::ranges::sort(uncalled, {}, &Expr::offset);
  return uncalled;
}

}  // namespace

EntryPoints entryPointsOf(const std::vector<const Definition*>& definitions,
                          const std::vector<Expr>& exported) {
  Mentions mentions(definitions);
  for (const std::size_t effect : mentions.effects) mentions.reach(mentions.graph[effect]);
  const auto main = std::ranges::find_if(exported, [](const Expr& value) {
    return value.name.text() == "main" && arrowsIn(value.type) > 0;
  });
  EntryPoints entries{.isLibrary = main == exported.end()};
  if (entries.isLibrary) {
    entries.called = uncalledAmong(exported, mentions);
  } else if (const std::size_t node = mentions.nodes.at(main->binder); !mentions.reached[node]) {
    entries.called = {&*main};
    mentions.reach({node});
  }
  for (const auto& [binder, node] : mentions.nodes) {
    if (mentions.reached[node] || !mentions.bindings[node]->body.bare().is(Expr::Form::Function))
      continue;
    const bool last = node + 1 == mentions.bindings.size();
    entries.unreached.emplace_back(binder,
                                   last ? SIZE_MAX : mentions.bindings[node + 1]->pattern.offset);
  }
  return entries;
}

}  // namespace cinch::ocaml
