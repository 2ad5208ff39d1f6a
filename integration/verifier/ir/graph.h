// Recursion in a call graph.
#pragma once

#include <cstddef>
#include <vector>

namespace cinch::verifier {

/// The successors of each node.
using Graph = std::vector<std::vector<std::size_t>>;

/// Adds an edge each way.
inline void connect(Graph& graph, std::size_t a, std::size_t b) {
  graph[a].push_back(b);
  graph[b].push_back(a);
}

/// Nodes that reach one another.
struct Component {
  std::size_t number = 0;
  bool recursive = false;

  bool operator==(const Component& other) const = default;
};

/// That of each node.
std::vector<Component> componentsOf(const Graph& graph);

}  // namespace cinch::verifier
