// From closed assertions to a goal and its assumptions. The assertions are unsatisfiable exactly
// when the goal follows from the assumptions. Every verdict relies on this file.
#pragma once

#include <optional>

#include "prover/goal/goal.h"
#include "rewrite/definition.h"

namespace cinch {

/// An assertion with its outer quantifiers opened.
struct Statement {
  /// It says that `body` holds for all values of `variables`, or else that it fails for some.
  bool universal = true;
  Terms variables;
  /// Null if it could not be stated.
  Term body;
  std::string name;
  /// Whether it is to hold however its sort parameters are read.
  bool generic = false;
  std::vector<Terms> triggers;
};

/// Opens the quantifiers at the top of `formula`.
Statement statementOf(Term formula);

/// The position of the last statement among those that look most like a negated conjecture.
std::optional<std::size_t> likeliestConjecture(const std::vector<const Statement*>& statements,
                                               const Definitions& definitions);

/// A front end reads each free constant as a variable, so that a goal can quantify over it.
class GoalBuilder {
 public:
  /// `constants` takes each such variable to its constant.
  GoalBuilder(TermBank& bank, const Definitions& definitions, Substitution constants)
      : bank_(bank), definitions_(definitions), constants_(std::move(constants)) {}

  void add(const Statement& statement);
  /// Notes that some assertion is left out.
  void skip() { goal_.incomplete = true; }
  /// With no negated conjecture, the goal is that the other statements contradict one another.
  Goal finish(const Statement* conjecture);

 private:
  Substitution fixedConstants(Term conclusion) const;

  TermBank& bank_;
  const Definitions& definitions_;
  Substitution constants_;
  Goal goal_;
  Terms universals_;
  Terms facts_;
  std::vector<std::pair<Term, std::vector<Terms>>> triggers_;
};

}  // namespace cinch
