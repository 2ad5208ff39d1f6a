// Cover sets (Zhang, Kapur and Krishnamoorthy 1988): the cases of a terminating definition, each
// with the arguments of its recursive calls.
#pragma once

#include "rewrite/decision_tree.h"

namespace cinch {

/// A case analysis. At each leaf stand the substitutions that give induction hypotheses.
struct CaseTree {
  /// A condition, with branches for true and false, or a datatype value, with a branch for each
  /// constructor applied to the field variables of the subject, or a derivation, with a branch for
  /// each rule and one for none. Null at a leaf.
  Term subject;
  std::vector<CaseTree> branches;
  std::vector<Substitution> calls;

  bool operator==(const CaseTree& other) const = default;
  std::size_t leafCount() const;
};

/// What is known in the branch at `index` of a split on `subject`.
Term outcomeOf(Term subject, std::size_t index);
std::size_t branchCount(Term subject);

/// One row of a cover set: where `guards` hold, the function recurses on each of `calls`.
struct Case {
  Terms guards;
  std::vector<Substitution> calls;
};

/// The leaves of `tree`, with the base cases first.
std::vector<Case> casesOf(const CaseTree& tree);

/// Writes the constructor patterns among `guards` into `term`.
Term underPatterns(Term term, const Terms& guards);

/// The cover set of a function at the arguments of `call`. Its substitutions take the parameters
/// of `definition` to the arguments of each call that leads back to the function.
CaseTree coverSetOf(const Definition& definition, const DecisionTree& tree,
                    const Component& component, Term call);

}  // namespace cinch
