// Runs the examples of the manual. A `console` block has commands after `$ `, each followed by what
// it prints, where `...` is any text. A block that is opened as ```` ```kind NAME ```` is a file.
#include <regex>
#include <sstream>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

std::string withoutTimes(const std::string& text) {
  return std::regex_replace(text, std::regex(R"(in [0-9.]+ m?s\n)"), "in a moment\n");
}

bool fits(std::string_view text, std::string_view pattern) {
  const std::size_t gap = pattern.find("...");
  if (gap == std::string_view::npos) return text == pattern;
  if (!text.starts_with(pattern.substr(0, gap))) return false;
  for (std::size_t at = gap; at <= text.size(); ++at) {
    if (fits(text.substr(at), pattern.substr(gap + 3))) return true;
  }
  return false;
}

/// Line by line. A line of `...` alone stands for any that are left over.
bool fitsInAnyOrder(const std::string& text, const std::string& pattern) {
  std::vector<std::string> lines;
  std::istringstream printed(text);
  for (std::string line; std::getline(printed, line);) lines.push_back(line);
  std::istringstream expected(pattern);
  bool hasAGap = false;
  for (std::string line; std::getline(expected, line);) {
    hasAGap = hasAGap || line == "...";
    if (line == "...") continue;
    const auto found =
        std::ranges::find_if(lines, [&](const auto& one) { return fits(one, line); });
    if (found == lines.end()) return false;
    lines.erase(found);
  }
  return hasAGap || lines.empty();
}

class Manual : public Sandbox, public testing::WithParamInterface<std::string> {
 protected:
  /// Returns how many commands it has.
  int runSession(const std::string& block) const {
    int count = 0;
    for (std::size_t at = 0; at < block.size(); ++count) {
      const std::size_t line = block.find('\n', at) + 1;
      const std::size_t end = std::min(block.find("\n$ ", at), block.size() - 1) + 1;
      const std::string command = block.substr(at + 2, line - at - 3);
      const std::string printed = withoutTimes(run("{ " + command + "; } 2>&1").out);
      const std::string shown = withoutTimes(block.substr(line, end - line));
      // On a slow machine, a bug is printed ahead of the places before it.
      const bool unordered = command.find("cinch verify") != std::string::npos;
      EXPECT_TRUE(fits(printed, shown) || (unordered && fitsInAnyOrder(printed, shown)))
          << "$ " << command << "\n"
          << printed;
      at = end;
    }
    return count;
  }
};

TEST_P(Manual, ShowsWhatTheCommandsPrint) {
  if (GetParam() == "docs/dafny.md" && !hasDafny()) GTEST_SKIP() << "Dafny 4 is not installed";
  if (GetParam() == "docs/lean.md" && !has("lake")) GTEST_SKIP() << "Lean 4 is not installed";
  run(R"(ln -s "$BUILD" build)");
  std::istringstream page(contentsOf(CINCH_SOURCE_DIR "/" + GetParam()));
  int commands = 0;
  for (std::string fence; std::getline(page, fence);) {
    if (!fence.starts_with("```")) continue;
    std::string block;
    for (std::string line; std::getline(page, line) && line != "```";) block += line + "\n";
    if (const std::size_t space = fence.find(' '); space != std::string::npos) {
      write(fence.substr(space + 1), block);
    }
    if (fence == "```console") commands += runSession(block);
  }
  EXPECT_GT(commands, 0);
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual,
                         testing::Values("README.md", "docs/bosque.md", "docs/command-line.md",
                                         "docs/dafny.md", "docs/dminor.md", "docs/horn.md",
                                         "docs/input.md", "docs/lean.md", "docs/ocaml.md",
                                         "docs/solver.md", "docs/suites.md", "docs/tutorial.md"));

}  // namespace
}  // namespace cinch
