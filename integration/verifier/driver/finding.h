// What is known about one place. It holds no term, so it may pass between threads.
#pragma once

#include <limits>
#include <optional>

#include "integration/verifier/ir/place.h"

namespace cinch::verifier {

/// The four results of Marron and Kapur.
enum class Level : std::uint8_t {
  Proved,     ///< 1a: no execution fails here.
  Witnessed,  ///< 1b: the interpreter has run an input to this very error.
  Bounded,    ///< 2a: none of a stated part of the executions does.
  Open,       ///< 2b: nothing was found.
};

struct StuckAt {
  std::vector<std::string> given;
  std::string goal;
};

struct Finding {
  const Place* place = nullptr;
  Level level = Level::Open;
  /// How it was proved, or how the witness was found.
  std::string method;
  /// A call in the source language.
  std::optional<std::string> witness;
  /// For 2a: the executions that a proof to some depth covers, if there is one.
  std::string covered;
  /// For 2a: the ideal numbers of which it was proved, if any.
  std::string holdsOf;
  /// For 2a and 2b: how many random inputs were run, if any were, and what else was tried.
  std::optional<std::size_t> tests;
  std::vector<std::string> tried;
  /// For 2a and 2b: what it may depend on that has no model.
  std::vector<std::string> unmodelled;
  /// For 2a and 2b: the subgoal at which an induction has stopped, in the program's notation.
  std::optional<StuckAt> stuck;
  /// What the tactic says of its proof; and the same as HTML.
  std::string explanation;
  std::string html;
  /// What makes its level worth less than it seems.
  std::vector<std::string> warnings;
  /// For 1b: whether an integer wraps around in the run of the witness.
  bool wraps = false;
  /// Whether a proof took ideal numbers for the machine's.
  bool approximate = false;
  bool cached = false;
  /// Whether the check that is the baseline has left it so too.
  bool known = false;
  double seconds = 0;
  /// Whether no more work is to go into it.
  bool final = false;
  /// It is final after this round, at the latest.
  int lastRound = std::numeric_limits<int>::max();
};

/// What a proof that takes no integer to wrap holds of.
inline constexpr const char* kUnboundedIntegers = "unbounded integers, which do not wrap";
/// The method of a witness that an earlier check has found.
inline constexpr const char* kFromCache = "the cache";

/// One for each place, with nothing known.
inline std::vector<Finding> findingsFor(const PlaceList& places) {
  std::vector<Finding> findings;
  for (const Place* place : places) findings.push_back({place});
  return findings;
}

}  // namespace cinch::verifier
