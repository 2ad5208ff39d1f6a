#include "integration/formats/text/spelling.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cinch {
namespace {

/// How many letters must be put in, taken out or changed.
std::size_t distanceBetween(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      diagonal = std::exchange(
          row[j + 1], std::min({row[j] + 1, row[j + 1] + 1, diagonal + (letter == b[j] ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearestTo(std::string_view word, const std::vector<std::string>& names) {
  constexpr std::size_t kLikelySlip = 2;
  constexpr std::size_t kLongestWord = 100;
  std::optional<std::string> nearest;
  // Any two short words are much alike.
  std::size_t most = std::min(kLikelySlip, (word.size() - 1) / 2);
  for (const std::string& name : word.size() <= kLongestWord ? names : std::vector<std::string>()) {
    const std::size_t distance = distanceBetween(word, name);
    if (distance > most || (nearest && distance == most)) continue;
    nearest = name;
    most = distance;
  }
  return nearest;
}

std::string didYouMean(std::string_view word, const std::vector<std::string>& names) {
  const std::optional<std::string> near = nearestTo(word, names);
  return near ? "; did you mean '" + *near + "'?" : "";
}

}  // namespace cinch
