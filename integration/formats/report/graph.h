// Draws how the lemmas of a proof depend on one another, for the HTML report.
#pragma once

#include <string>
#include <vector>

namespace cinch {

struct GraphNode {
  std::string label;
  /// Shown when the pointer rests on the node.
  std::string title;
  /// The nodes that it points to, by position.
  std::vector<std::size_t> targets;
  /// A CSS class.
  std::string kind;
};

/// An SVG picture in rows, with each node above those that it points to, cycles apart.
std::string drawGraph(const std::vector<GraphNode>& nodes, const std::string& description);

/// Text that stays text inside HTML or XML, also within an attribute.
std::string escaped(std::string_view text);

}  // namespace cinch
