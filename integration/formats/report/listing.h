// A program's text as HTML, with marks that lead to the sections of a page.
#pragma once

#include "integration/formats/report/goal_report.h"
#include "integration/formats/text/source.h"

namespace cinch {

struct Mark {
  std::size_t offset;
  /// Among the reports of the page.
  std::size_t report;
  Verdict verdict;
  /// It stands under the line.
  std::string note;
};

/// The `marks` are in the order of the text.
std::string listingOf(const Source& source, const std::vector<Mark>& marks);

}  // namespace cinch
