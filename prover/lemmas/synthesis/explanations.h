// Ways to explain the values of a pattern by the terms of a pool. Each gives formulas that hold
// on the samples, the plainest first.
#pragma once

#include "prover/lemmas/synthesis/term_pool.h"

namespace cinch {

/// A formula, and the rows in which it is true.
struct Condition {
  Term formula;
  Rows rows;
  int weight;
};

/// The pool's predicates, comparisons between its lightest terms, and their negations.
std::vector<Condition> conditionsIn(const TermPool& pool, Samples& samples);

/// `pattern = ite(c, a, b)`, or failing that `c => pattern = a`.
Terms explainByCases(const TermPool& pool, const std::vector<Condition>& conditions,
                     Samples& samples);

/// `premise and c => pattern = a`, or a bound in place of the equation.
Terms explainUnderPremise(const TermPool& pool, Term premise,
                          const std::vector<Condition>& conditions, Samples& samples);

/// A predicate as a conjunction or disjunction of conditions.
Terms explainByLogic(const TermPool& pool, const std::vector<Condition>& conditions,
                     Samples& samples);
/// `a and b => pattern`, or with `positive` false, `a and b => not pattern`.
Terms sufficientConditions(const TermPool& pool, const std::vector<Condition>& conditions,
                           bool positive, Samples& samples);

/// A number as a linear combination, a product, a maximum or a minimum.
Terms explainByArithmetic(const TermPool& pool, const std::vector<Condition>& conditions,
                          const Library& library, Samples& samples);
/// Inequalities between a number and the pool's terms.
Terms boundsOf(const TermPool& pool, const Library& library, Samples& samples);

/// That a call grows with one of its integer arguments. These are not tried on the samples.
Terms monotonicityOf(Term pattern);

/// Null if no conjunction of conditions with at most one function symbol equals the pattern.
Term explainByConjuncts(Term pattern, const std::vector<Condition>& conditions, Samples& samples,
                        Tester& tester);

}  // namespace cinch
