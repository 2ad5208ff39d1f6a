#include "integration/verifier/ir/graph.h"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

#include <algorithm>

namespace cinch::verifier {

std::vector<Component> componentsOf(const Graph& graph) {
  boost::adjacency_list<> edges(graph.size());
  for (std::size_t from = 0; from < graph.size(); ++from) {
    for (const std::size_t to : graph[from]) boost::add_edge(from, to, edges);
  }
  std::vector<std::size_t> numbers(graph.size());
  if (!graph.empty()) boost::strong_components(edges, numbers.data());
  std::vector<Component> components;
  for (std::size_t from = 0; from < graph.size(); ++from) {
    const auto within = [&](std::size_t to) { return numbers[to] == numbers[from]; };
    components.push_back({numbers[from], std::ranges::any_of(graph[from], within)});
  }
  return components;
}

}  // namespace cinch::verifier
