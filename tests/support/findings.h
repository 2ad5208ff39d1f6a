#pragma once

#include "integration/verifier/subject/subject.h"

namespace cinch::verifier {

/// What a check makes of `findings`.
inline std::vector<Finding> findingsOn(const Subject& subject, std::vector<Finding> findings,
                                       const CheckOptions& options) {
  subject.check(options, findings,
                {[&](std::size_t index, const Finding& finding) { findings[index] = finding; }});
  return findings;
}

}  // namespace cinch::verifier
