// Writes a column of integers as a linear combination of others, by Gaussian elimination modulo
// a large prime. Features that come earlier are preferred.
#pragma once

#include "prover/invariants/residues.h"

namespace cinch {

class LinearFit {
 public:
  /// `target` is an integer term with these values.
  LinearFit(Term target, const Numbers& values);

  /// Once the features explain the target, gives the equation that says so. More features are
  /// refused when so few rows are spare that any target would fit.
  std::optional<Term> add(Term feature, const Numbers& values);
  bool full() const;

 private:
  /// A combination of columns: its values, and then its coefficient for each feature.
  struct Row {
    Residues values;
    Residues coefficients;
    std::size_t pivot = 0;
  };

  static void eliminate(Row& row, const Row& basis);

  Term target_;
  Row rest_;
  Terms features_;
  std::vector<Row> basis_;
};

}  // namespace cinch
