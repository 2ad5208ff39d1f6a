// Findings for people, for programs and for code-review tools.
#pragma once

#include <span>

#include "integration/formats/text/sources.h"
#include "integration/verifier/driver/warnings.h"

namespace cinch::verifier {

/// "1a", "1b", "2a" or "2b".
const char* nameOf(Level level);
/// Such as "overflow".
const char* nameOf(Place::Kind kind);

/// One sentence on the result.
std::string summaryOf(const Finding& finding);
/// The lines under it.
std::string detailsOf(const Finding& finding);

/// As a compiler would say it. A place that is proved takes one line.
std::string toText(const Finding& finding, const Sources& sources, bool colour);
/// One line, with its line end.
std::string toJson(const Finding& finding, const Sources& sources);
/// The same, for a warning that no place carries.
std::string toJson(const Warning& warning, const Sources& sources);
/// A SARIF 2.1.0 log of the warnings, and of the places that are not proved.
std::string toSarif(std::span<const Finding> findings, std::span<const Warning> warnings,
                    const Sources& sources, std::string_view version);

}  // namespace cinch::verifier
