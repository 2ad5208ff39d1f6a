// A few lines of SMT-LIB, read and ready to be decided.
#pragma once

#include <ostream>

#include "integration/formats/certificate/certificate.h"
#include "integration/formats/report/goal_report.h"
#include "integration/formats/smtlib/script.h"

namespace cinch {

/// Declares `List` of `Int` with `app`, `rev` and `len`, and `Nat` with `add`.
std::string withPrelude(std::string_view text);

/// A limit that only a search which cannot succeed runs into.
inline constexpr Options kAmple{.seconds = 300};
/// For a search that must not succeed. It counts steps, so a slow machine searches just as far.
inline constexpr Options kBrief{.seconds = 300, .steps = 200000, .strict = true};

constexpr Options briefSearch(Options::Only only, std::int64_t steps = kBrief.steps) {
  return {.seconds = kBrief.seconds, .only = only, .steps = steps, .strict = true};
}

struct Theory {
  explicit Theory(const std::string& text, Options options = kAmple)
      : script(text, bank, solver), prover(bank, solver, script.definitions(), options) {}

  const Goal& goal() const { return script.goals().back(); }
  /// Decides each goal, and returns the outcome of the last.
  Outcome decide();
  GoalReport report() { return reportOn(goal(), decide()); }
  std::string certificate() { return certificateHeader() + certificateEntry(goal(), decide()); }
  /// Throws `InputError`.
  Verdict check(const std::string& certificate);

  /// It may mention the variables of the goal.
  Term read(const std::string& text);
  const Symbol* function(const std::string& name);
  const TerminationStatus& terminationOf(const std::string& name);

  TermBank bank;
  Solver solver{bank};
  Script script;
  Prover prover;
};

inline Verdict verdictOn(const std::string& text, Options options = kAmple) {
  return Theory(text, options).decide().verdict;
}

inline std::ostream& operator<<(std::ostream& stream, Verdict verdict) {
  return stream << nameOf(verdict);
}

}  // namespace cinch
