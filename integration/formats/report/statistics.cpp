#include "integration/formats/report/statistics.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch {

std::string tableOf(const Statistics& statistics) {
  constexpr double kMilliseconds = 1000;
  std::vector<std::pair<std::string, Statistics::Stage>> stages(statistics.stages.begin(),
                                                                statistics.stages.end());
  std::ranges::stable_sort(stages, std::greater(),
                           [](const auto& row) { return row.second.seconds; });
  std::string text = fmt::format("  {:<24}{:>10}{:>10}\n", "stage", "ms", "calls");
  for (const auto& [name, stage] : stages) {
    text +=
        fmt::format("  {:<24}{:>10.1f}{:>10}\n", name, stage.seconds * kMilliseconds, stage.calls);
  }
  text += fmt::format("  {:<24}{:>10}{:>10}{:>7}{:>9}{:>7}{:>7}{:>7}\n", "conjectures from",
                      "ms to find", "ms to try", "asked", "proposed", "tried", "false", "proved");
  for (const auto& [name, source] : statistics.sources) {
    text +=
        fmt::format("  {:<24}{:>10.1f}{:>10.1f}{:>7}{:>9}{:>7}{:>7}{:>7}\n", name,
                    source.proposing * kMilliseconds, source.proving * kMilliseconds, source.asked,
                    source.proposed, source.tried, source.falsified, source.proved);
  }
  return text;
}

}  // namespace cinch
