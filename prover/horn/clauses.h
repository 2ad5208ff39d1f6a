// The assertions of a goal as Horn clauses, however they are written: with several heads, with
// cases in the body, or with quantifiers inside. Nothing here is trusted. Each clause keeps what
// the kernel needs to go from its assertion to the clause and back.
#pragma once

#include <optional>

#include "prover/goal/goal.h"
#include "prover/horn/simplify.h"
#include "rewrite/definition.h"
#include "rewrite/rule_set.h"

namespace cinch {

/// One assertion, and the clauses that together say the same.
struct ClauseSource {
  Term formula;
  /// Whether it is an assumption. Otherwise it is a part of what the goal denies.
  bool assumed;
  /// Each quantifier in it that was opened, with the variables that took the place of its own.
  std::vector<std::pair<Term, Terms>> opened;
  std::vector<HornClause> parts;
};

struct Clauses {
  std::vector<ClauseSource> sources;
  /// The parts of the sources, simplified. Those that hold in any case are left out.
  HornSystem system;
  /// For each clause of the system: its source, and the values of the variables that it has lost.
  std::vector<std::pair<std::size_t, Substitution>> origins;
  /// A goal has variables for the predicates with no arguments that no quantified clause mentions.
  /// This takes each to a call of its own.
  Substitution flags;
};

/// Nothing unless each assertion is a conjunction of Horn clauses, and all that is declared and
/// not defined is a predicate.
std::optional<Clauses> clausesIn(const Goal& goal, const Definitions& definitions,
                                 const Deadline& deadline);

}  // namespace cinch
