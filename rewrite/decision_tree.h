// A definition as a tree of questions about its arguments. The rewriter unfolds a call when it
// can answer them, and cover sets are read off the same tree.
#pragma once

#include "rewrite/definition.h"

namespace cinch {

struct DecisionTree {
  enum class Kind : std::uint8_t {
    Leaf,
    Open,      ///< Nothing is known about the value here.
    Question,  ///< `term` must be decided before the call unfolds.
    Choice,    ///< `term` may stay undecided, and the call unfolds to an `ite`.
  };

  Kind kind = Kind::Leaf;
  Term term;
  /// Whether a recursive call lies at or below this node.
  bool recursive = false;
  /// For `term` true, and for `term` false.
  std::vector<DecisionTree> branches;
};

/// If the recursion is `structural`, the constructor tests alone keep unfolding finite, so other
/// conditions are choices. Outside `domain` the tree is open.
DecisionTree decisionTreeOf(const Definition& definition, const Component& component,
                            bool structural, Term domain);

/// Whether the tree asks for the constructor of `parameter`.
bool tests(const DecisionTree& tree, Term parameter);

/// The atom as a constructor test, also if it is written as an equation with a constant; or null.
Term asTester(Term atom);

}  // namespace cinch
