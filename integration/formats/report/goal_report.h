// The result for one goal as plain text values, which may pass between threads.
#pragma once

#include "prover/prover.h"

namespace cinch {

using NamedValues = std::vector<std::pair<std::string, std::string>>;

struct GoalReport {
  std::string file;
  std::string goal;
  /// Of Horn clauses, `Proved` is that the program is safe, and `Refuted` that it is unsafe.
  Verdict verdict = Verdict::Unknown;
  double seconds = 0;
  /// Whether the result came from the cache, and was checked again.
  bool cached = false;
  bool horn = false;

  // In SMT-LIB, for programs.
  std::vector<std::string> lemmas;
  std::vector<std::string> auxiliary;
  std::vector<std::string> trusted;
  /// Each by its name, or else as a formula.
  std::vector<std::string> assumptions;
  NamedValues counterexample;
  NamedValues unspecified;
  Stop stop = Stop::Exhausted;
  std::string reason;
  std::string stuck;
  std::vector<std::string> promising;
  std::string searched;
  // Of Horn clauses: the commands of a model, the facts of a derivation, or a clause that is open.
  std::vector<std::string> model;
  std::vector<std::string> derivation;
  std::string clause;

  /// Empty unless they were asked for.
  std::optional<Statistics> statistics;

  /// For people: the lines under the verdict.
  std::string details;
  std::string warning;
  /// Each is empty unless it was asked for.
  std::string certificate;
  std::string html;
};

/// The verdict alone, without what explains it.
GoalReport verdictReportOn(const Goal& goal, const Outcome& outcome);
GoalReport reportOn(const Goal& goal, const Outcome& outcome);

const char* nameOf(Verdict verdict);
/// The same, or with `horn`, "safe", "unsafe" or "unknown".
const char* nameOf(Verdict verdict, bool horn);
/// A program is safe if the denial of its clauses is refuted, and the other way round.
Verdict opposite(Verdict verdict);
/// Such as "4 ms" or "1.25 s".
std::string formatSeconds(double seconds);
/// The verdict line and the details.
std::string toText(const GoalReport& report, bool colour);
/// One line, with its line end.
std::string toJson(const GoalReport& report);

/// Such as "the recursive call (f x) was not shown to decrease".
std::string describeDoubt(const TerminationStatus& termination);

}  // namespace cinch
