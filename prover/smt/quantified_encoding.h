// Formulas with their quantifiers as Z3's own. The kernel does not use this.
#pragma once

#include "prover/smt/encoding.h"

namespace cinch {

/// A value that holds Peano numbers has encodings that stand for nothing, so a quantifier over one
/// stays uninterpreted.
class QuantifiedEncoding {
 public:
  explicit QuantifiedEncoding(Encoding& encoding) : encoding_(encoding) {}

  /// Its variables are constants.
  z3::expr open(Term formula);
  /// What follows from its holding for all values of its variables.
  z3::expr closed(Term formula, const std::vector<Terms>& triggers = {});

 private:
  std::optional<z3::expr> forAll(const Terms& variables, Term body,
                                 const std::vector<Terms>& triggers = {});
  std::vector<z3::ast> patternsFor(const Terms& variables, const std::vector<Terms>& triggers);
  z3::expr translate(Term formula);

  Encoding& encoding_;
  TermMap<z3::expr> done_;
};

}  // namespace cinch
