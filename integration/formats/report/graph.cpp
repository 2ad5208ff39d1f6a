#include "integration/formats/report/graph.h"

#include <fmt/format.h>

#include <algorithm>

#include "integration/formats/text/encoding.h"

namespace cinch {
namespace {

// In pixels.
constexpr double kCharacterWidth = 7.9;
constexpr double kPadding = 20;
constexpr double kGap = 14;
constexpr double kHeight = 26;
constexpr double kRowPitch = 62;
constexpr double kMargin = 18;
constexpr double kWidest = 900;

struct Box {
  double left = 0;
  double top = 0;
  double width = 0;

  double middle() const { return left + width / 2; }
};

/// The length of the longest path from each node, leaving out the edges that close a cycle.
std::size_t heightOf(std::size_t node, const std::vector<GraphNode>& nodes,
                     std::vector<std::size_t>& heights, std::vector<char>& state) {
  if (state[node] != 0) return heights[node];
  state[node] = 1;
  for (const std::size_t target : nodes[node].targets) {
    if (state[target] != 1) {
      heights[node] = std::max(heights[node], heightOf(target, nodes, heights, state) + 1);
    }
  }
  state[node] = 2;
  return heights[node];
}

double widthOf(const std::string& label) {
  const auto characters = std::ranges::count_if(
      label, [](char c) { return (static_cast<unsigned char>(c) & 0xC0) != 0x80; });
  return kPadding + kCharacterWidth * static_cast<double>(characters);
}

/// Centres each row, and starts another where one would be too wide.
std::vector<Box> layOut(const std::vector<GraphNode>& nodes, double& width, double& height) {
  std::vector<std::size_t> heights(nodes.size());
  std::vector<char> state(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) heightOf(i, nodes, heights, state);
  std::vector<Box> boxes(nodes.size());
  std::vector<double> rowWidths;
  std::vector<std::size_t> rowOf(nodes.size());
  for (std::size_t level = std::ranges::max(heights) + 1; level-- > 0;) {
    rowWidths.push_back(0);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (heights[i] != level) continue;
      if (rowWidths.back() > kWidest) rowWidths.push_back(0);
      rowOf[i] = rowWidths.size() - 1;
      boxes[i] = {rowWidths.back(), kMargin + kRowPitch * static_cast<double>(rowOf[i]),
                  widthOf(nodes[i].label)};
      rowWidths.back() += boxes[i].width + kGap;
    }
  }
  width = std::ranges::max(rowWidths) + 2 * kMargin;
  height = 2 * kMargin + kHeight + kRowPitch * static_cast<double>(rowWidths.size() - 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    boxes[i].left += (width - rowWidths[rowOf[i]] + kGap) / 2;
  }
  return boxes;
}

std::string drawEdge(const Box& from, const Box& to) {
  if (&from == &to) {
    return fmt::format(R"(<path d="M{:.0f} {:.0f}c12 -16 -22 -18 -14 0"/>)",
                       from.left + from.width - 4, from.top);
  }
  const bool down = to.top > from.top;
  const double start = from.top + (down ? kHeight : 0);
  const double end = to.top + (down ? 0 : kHeight);
  // An edge that skips a row bows out, or it would hide behind the nodes between.
  const double bow =
      down && end - start < kRowPitch ? 0 : (from.middle() < to.middle() ? -1 : 1) * kRowPitch;
  const double arrival =
      std::clamp(from.middle() + bow, to.left + kGap / 2, to.left + to.width - kGap / 2);
  return fmt::format(R"(<path d="M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}"/>)", from.middle(),
                     start, (from.middle() + arrival) / 2 + bow, (start + end) / 2, arrival, end);
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : asUtf8(text)) {
    const bool control = static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';
    if (std::string_view("<>&\"'\r").find(c) != std::string_view::npos) {
      result += fmt::format("&#{};", static_cast<int>(c));
    } else {
      result += control ? '?' : c;
    }
    // XML allows neither of these two, and U+FFFD differs from them in its last byte.
    if (result.ends_with("\uFFFE") || result.ends_with("\uFFFF")) result.back() = '\xBD';
  }
  return result;
}

std::string drawGraph(const std::vector<GraphNode>& nodes, const std::string& description) {
  if (nodes.empty()) return {};
  double width = 0;
  double height = 0;
  const std::vector<Box> boxes = layOut(nodes, width, height);
  std::string svg = fmt::format(
      R"(<svg class="graph" role="img" aria-label="{0}" width="{1:.0f}" viewBox="0 0 {1:.0f} {2:.0f}">)",
      escaped(description), width, height);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const std::size_t target : nodes[i].targets) svg += drawEdge(boxes[i], boxes[target]);
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Box& box = boxes[i];
    svg += fmt::format(
        R"(<g class="{}"><title>{}</title><rect x="{:.0f}" y="{:.0f}" width="{:.0f}" height="{:.0f}" rx="5"/>)"
        R"(<text x="{:.0f}" y="{:.0f}">{}</text></g>)",
        nodes[i].kind, escaped(nodes[i].title), box.left, box.top, box.width, kHeight, box.middle(),
        box.top + kHeight / 2, escaped(nodes[i].label));
  }
  return svg + "</svg>";
}

}  // namespace cinch
