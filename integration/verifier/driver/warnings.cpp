#include "integration/verifier/driver/warnings.h"

#include <algorithm>
#include <map>

namespace cinch::verifier {

void qualify(std::vector<Finding>& findings, const std::vector<Warning>& warnings) {
  const bool undefined = std::ranges::any_of(findings, [](const Finding& finding) {
    return finding.place->undefined && finding.level != Level::Proved;
  });
  std::map<const Place*, Finding*> byPlace;
  for (Finding& finding : findings) {
    byPlace[finding.place] = &finding;
    if (!undefined || finding.level != Level::Proved || finding.place->undefined) continue;
    finding.level = Level::Bounded;
    finding.covered = "executions in which no unchecked access goes out of bounds";
  }
  for (const Warning& warning : warnings) {
    for (const Place* place : warning.places) {
      if (!byPlace.contains(place)) continue;
      Finding& finding = *byPlace.at(place);
      if (warning.voids && finding.level != Level::Witnessed) {
        finding = {.place = place,
                   .tried = {"nothing, for " + warning.message},
                   .warnings = finding.warnings,
                   .seconds = finding.seconds,
                   .final = true};
      }
      finding.warnings.push_back(warning.message);
    }
  }
}

}  // namespace cinch::verifier
