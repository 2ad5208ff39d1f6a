#pragma once

#include <optional>

#include "rewrite/term.h"

namespace cinch {

/// Constant bounds on integer sums: enough to decide most guards without the solver.
/// Atoms are in the normal form of `Polynomial`.
class Bounds {
 public:
  /// Takes note of a literal, if it is a comparison.
  void assume(Term literal);
  /// The truth of `sum <= numeral` or `sum = numeral`, if the bounds settle it.
  std::optional<bool> decide(Term atom) const;
  /// The one value that the bounds leave to `sum`, if so.
  std::optional<mpz_class> valueOf(Term sum) const;

 private:
  struct Interval {
    std::optional<mpz_class> low;
    std::optional<mpz_class> high;

    void meet(const Interval& other);
  };

  Interval intervalOf(Term term) const;
  Interval intervalFromParts(Term term) const;

  TermMap<Interval> intervals_;
};

}  // namespace cinch
