// Formulas that might hold at each call of a procedure, at each return, or at each turn of a
// reduction: bounds between the numbers at hand, and what the checks around it ask for.
#pragma once

#include "integration/verifier/engines/conditions/call_sites.h"
#include "integration/verifier/engines/conditions/subsumption.h"

namespace cinch::verifier::conditions {

struct Guess {
  z3::expr formula;
  /// Whether the program itself suggests it. It is then worth a thorough try.
  bool asked = false;
  std::optional<Inequality> inequality = inequalityOf(formula);
};

class Guesses {
 public:
  Guesses(Encoding& encoding, const CallSites& sites) : encoding_(encoding), sites_(sites) {}

  std::vector<Guess> atEntry(const Procedure& procedure);
  std::vector<Guess> atReturn(const Procedure& procedure);
  /// In terms of the owner's parameters, the prefix and the accumulator.
  std::vector<Guess> atTurn(const Fold& fold);

 private:
  Exprs boundsByMode(const Exprs& state, const Exprs& measures, const Exprs& asked) const;
  /// Numbers, the sizes of lists, and the same of fields.
  Exprs measuresOf(const Exprs& terms);
  /// The numerals in and around `procedure`.
  Exprs boundsNear(const Procedure& procedure) const;
  Exprs askedOf(const Procedure& procedure) const;
  Exprs demandsOn(const Fold& fold) const;
  Exprs askedOf(const Fold& fold) const;
  Exprs totalsOf(const Fold& fold);

  Encoding& encoding_;
  const CallSites& sites_;
};

}  // namespace cinch::verifier::conditions
