// The functions that call one another, found by Tarjan's algorithm.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

#include "rewrite/definition.h"

namespace cinch {

std::vector<Component> componentsOf(const Definitions& definitions, const Symbols& roots) {
  Component vertices;
  SymbolMap<std::size_t> vertexOf;
  for (const Symbol* function : definitions.reachableFrom(roots)) {
    if (const Definition* definition = definitions.find(function)) {
      vertexOf[function] = vertices.size();
      vertices.push_back(definition);
    }
  }
  if (vertices.empty()) return {};

  boost::adjacency_list<> graph(vertices.size());
  for (std::size_t caller = 0; caller < vertices.size(); ++caller) {
    for (const Symbol* callee : functionsOf(vertices[caller]->body)) {
      if (vertexOf.contains(callee)) boost::add_edge(caller, vertexOf.at(callee), graph);
    }
  }
  // Tarjan's algorithm numbers a component after all those that it reaches.
  std::vector<std::size_t> numbers(vertices.size());
  std::vector<Component> components(boost::strong_components(graph, numbers.data()));
  for (std::size_t i = 0; i < vertices.size(); ++i) components[numbers[i]].push_back(vertices[i]);
  return components;
}

}  // namespace cinch
