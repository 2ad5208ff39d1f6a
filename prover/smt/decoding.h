// Z3's values and operators, as terms. A witness is replayed before it counts, but the evaluator
// computes in the theories through this file.
#pragma once

#include "prover/smt/encoding.h"

namespace cinch {

class Decoding {
 public:
  explicit Decoding(Encoding& encoding) : encoding_(encoding) {}

  /// Null if `value` has a form that no term has.
  Term decode(const z3::expr& value, Sort sort);

 private:
  Term datatype(const z3::expr& value, Sort sort);
  Term array(const z3::expr& value, Sort sort);
  Term sequence(const z3::expr& value, Sort sort);
  Term construct(const Symbol* head, const z3::expr& value);

  Encoding& encoding_;
  /// Z3's names for the elements of each uninterpreted sort, in order of appearance.
  std::map<Sort, std::vector<unsigned>> elements_;
};

/// Z3's operator of logic or of integers on `arguments`. Null for any other.
Term decodeCoreOperator(Z3_decl_kind kind, const Terms& arguments, TermBank& bank);

/// The sort that Z3 prints in this way, if it is one that holds no user's sort.
Sort decodeSort(const z3::sort& sort, TermBank& bank);

}  // namespace cinch
