#include "integration/cli/verify_page.h"

#include <fmt/format.h>

#include "integration/formats/report/graph.h"
#include "integration/formats/report/html.h"
#include "integration/formats/report/listing.h"
#include "integration/verifier/driver/reports.h"

namespace cinch {
namespace {

GoalReport reportOnPlace(const verifier::Finding& finding, const Sources& sources) {
  const verifier::Place& place = *finding.place;
  const Sources::Location location = sources.locate(place.offset);
  GoalReport report{
      .file = location.file,
      .goal = fmt::format("{} in {}, line {}", nameOf(place.kind), place.owner, location.line),
      .verdict = verdictOf(finding.level),
      .seconds = finding.seconds,
      .reason = nameOf(finding.level)};
  verifier::Finding brief = finding;
  brief.explanation.clear();
  const std::string text = fmt::format(
      "{}{}{}", sources.diagnostic(place.offset, nameOf(report.verdict), summaryOf(finding)),
      detailsOf(brief), fmt::join(finding.warnings, "\n"));
  report.html = "<pre>" + escaped(text) + "</pre>" + finding.html;
  return report;
}

}  // namespace

Verdict verdictOf(verifier::Level level) {
  if (level == verifier::Level::Proved) return Verdict::Proved;
  return level == verifier::Level::Witnessed ? Verdict::Refuted : Verdict::Unknown;
}

std::string pageFor(const std::vector<verifier::Finding>& findings, const Sources& sources) {
  std::vector<GoalReport> reports;
  std::map<std::size_t, std::vector<Mark>> marks;
  for (const verifier::Finding& finding : findings) {
    const std::size_t base = sources.fileAt(finding.place->offset).base;
    marks[base].push_back(
        {finding.place->offset - base, reports.size(), verdictOf(finding.level),
         summaryOf(finding) + (finding.witness ? "\nwitness: " + *finding.witness : "")});
    reports.push_back(reportOnPlace(finding, sources));
  }
  std::string listings;
  for (const auto& [base, own] : marks) listings += listingOf(sources.fileAt(base).source, own);
  return htmlPage(reports, listings);
}

}  // namespace cinch
